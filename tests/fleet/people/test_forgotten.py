import re
from threading import Event

import pytest

from fleet.people import mail, services
from tests.fleet.people.visits import choose_password, signed_in_as

PATH = "/password/forgotten/"


def ask(client, who, **more):
    """All that the asker can see, less the form's own random token."""
    response = client.post(PATH, {"who": who}, follow=True, **more)
    return response.redirect_chain, re.sub(r'value="\w{64}"', "", response.text)


def test_with_no_mail_it_says_to_ask_an_administrator(people, client, mailoutbox):
    assert "Ask an administrator for a link" in client.post(PATH, {"who": "staff"}).text
    assert not mailoutbox


@pytest.mark.parametrize("who", ["Staff", "STAFF@example.com"])
def test_the_mailed_link_sets_a_password(people, client, outbox, who):
    ask(client, who)
    [message] = outbox()
    assert message.to == ["staff@example.com"]
    choose_password(client, re.search(r"http://fleet\.example\.com(/\S+)", message.body)[1])
    assert signed_in_as(client) == "staff"


def test_a_mailed_link_never_takes_the_host_header(people, client, outbox, settings):
    settings.SITE_URL = ""
    ask(client, "staff", headers={"host": "localhost:9999"})
    assert "\nhttp://127.0.0.1:8000/password/" in outbox()[0].body


def test_the_answer_is_the_same_whoever_is_asked_for(people, client, outbox):
    services.add_person("unreachable")
    services.remove_access(people.outsider, people.admin)
    answer = ask(client, "staff")
    for who in "staff", "nobody", "unreachable", "outsider":
        assert ask(client, who) == answer
    assert [message.to for message in outbox()] == [["staff@example.com"]]


def test_the_page_does_not_wait_for_the_mail_server(people, client, outbox, mailoutbox):
    answered = Event()
    mail.background.submit(answered.wait)
    try:
        ask(client, "staff")
        assert not mailoutbox
    finally:
        answered.set()
    assert len(outbox()) == 1


def test_one_mail_in_ten_minutes(people, client, outbox, clock):
    for minute, sent in ("00", 1), ("09", 1), ("11", 2):
        clock(f"2023-01-15T12:{minute}:00+00:00")
        ask(client, "staff")
        assert len(outbox()) == sent


def test_a_dead_mail_server_is_logged_and_not_shown(
    people, client, outbox, dead_mail_server, caplog
):
    assert ask(client, "staff") == ask(client, "nobody")
    assert not outbox()
    assert "Could not mail a password link to staff@example.com" in caplog.text
