"""A client that takes paths below /api/v1/, and two ways to check what comes back."""

import json

from django import test

from fleet.people import tokens


class Client:
    def __init__(self, secret=None):
        self.django = test.Client(
            headers={"Authorization": f"Token {secret}"} if secret else {}, enforce_csrf_checks=True
        )

    @classmethod
    def of(cls, user):
        return cls(tokens.create_token(user, "Tests")[1])

    def send(self, method, path, body=None, content_type="application/json", headers=None):
        data = json.dumps(body) if isinstance(body, dict) else body or ""
        return self.django.generic(method, f"/api/v1/{path}", data, content_type, headers=headers)

    def get(self, path):
        return self.send("GET", path)

    def post(self, path, **body):
        return self.send("POST", path, body or None)

    def patch(self, path, **body):
        return self.send("PATCH", path, body)

    def delete(self, path):
        return self.send("DELETE", path)

    def read(self, path):
        return answer(self.get(path))

    def rows(self, path):
        return self.read(path)["results"]


def answer(response, status=200):
    assert response.status_code == status, response.content
    return None if status == 204 else response.json()


def refusal(response, field):
    """The message of a 400 that blames this field and no other."""
    errors = answer(response, 400)
    assert list(errors) == [field], errors
    return " ".join(errors[field])


def pick(row, *names):
    return tuple(row[name] for name in names)
