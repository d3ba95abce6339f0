"""What a person does in a browser."""

import html
import re

from django.test import Client

from tests.support import PASSWORD

NEW_PASSWORD = "brass lantern hinge"


def browser_of(person):
    client = Client()
    client.force_login(person, "django.contrib.auth.backends.ModelBackend")
    return client


def sign_in(client, username, password=PASSWORD, **more):
    return client.post("/sign-in/", {"username": username, "password": password}, **more)


def choose_password(client, path, password=NEW_PASSWORD, **more):
    return client.post(path, {"new_password": password, "again": password} | more)


def signed_in_as(client):
    response = client.get("/account/")
    return response.context["user"].username if response.status_code == 200 else None


def text_of(response):
    """A page with its markup, and with its wrapped lines joined."""
    return " ".join(html.unescape(response.text).split())


def shown(response, element_id):
    """What a page offers for copying, or None."""
    found = re.search(f'id="{element_id}">([^<]+)<.*data-copy="{element_id}"', response.text, re.S)
    return found and found[1]
