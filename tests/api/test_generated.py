"""Requests that schemathesis makes up from the schema, sent to things that exist.

FLEETCADENCE_API_EXAMPLES raises the number of tries, for a thorough run.
"""

import os
import re
import socket
from urllib.parse import parse_qsl

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from django.urls import resolve
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from fleet.people import tokens
from fleetcadence.wsgi import application
from tests.parts import in_parts
from tests.routes import ROUTES

pytestmark = pytest.mark.one_database
EXAMPLES = int(os.environ.get("FLEETCADENCE_API_EXAMPLES", "4"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def schema(db, monkeypatch):
    """The site in this process, with no network: some requests hold made-up webhook addresses."""
    for owner, name in (socket, "getaddrinfo"), (socket.socket, "connect"):
        monkeypatch.setattr(owner, name, lambda *asked, **_: pytest.fail(f"Reached for {asked}"))
    # As Django's own client does, or a request would end the test's transaction.
    for signal in request_started, request_finished:
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/schema/?format=json", application)
    for signal in request_started, request_finished:
        signal.connect(close_old_connections)


@st.composite
def requests_to(draw, operation, mode, sound):
    """One wholly made up, and a sound one with one made-up value, which gets past more checks."""
    made_up = draw(operation.as_strategy(mode, path_parameters=sound["path_parameters"]))
    made_up.path_parameters = sound["path_parameters"]
    blends = []
    for part in "query", "body":
        values, base = getattr(made_up, part), sound.get(part)
        if values and isinstance(values, dict) and isinstance(base, dict):
            name = draw(st.sampled_from(sorted(values)))
            blends.append(operation.Case(**sound | {part: base | {name: values[name]}}))
    return [made_up, *blends]


def operation_of(schema, route, names):
    """The schema's operation for this route, and a sound request to it."""
    path, _, query = route.path.format(**names).partition("?")
    found = resolve(f"/api/v1/{path}")
    operation = schema["/" + re.sub(r"<\w+:(\w+)>", r"{\1}", found.route)][route.method]
    kind = "text/csv" if isinstance(route.body, str) else "application/json"
    body = {"body": route.body, "media_type": kind} if operation.body else {}
    return operation, {"path_parameters": found.kwargs, "query": dict(parse_qsl(query)), **body}


def test_every_operation_is_tried(schema, names):
    tried = {operation_of(schema, route, names)[0].label for route in ROUTES}

    assert tried == {each.ok().label for each in schema.get_all_operations()}


@pytest.mark.slow
@in_parts(3)
def test_no_server_error_and_no_answer_departs_from_the_schema(
    schema, names, people, undone, subtests, part
):
    people.manager.is_superuser = True
    people.manager.save()
    secret = tokens.create_token(people.manager, "Made up")[1]
    headers = {"Authorization": f"Token {secret}", "Accept-Encoding": "identity"}

    def send(case):
        with undone():
            return case.call_and_validate(headers=headers, checks=CHECKS).status_code

    def try_made_up(strategy):
        @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=HealthCheck)
        @given(strategy)
        def run(cases):
            for case in cases:
                send(case)

        run()

    for route in ROUTES[part]:
        operation, sound = operation_of(schema, route, names)
        with subtests.test(str(route)):
            assert send(operation.Case(**sound)) == route.status
            for mode in GenerationMode if operation.body or operation.query else []:
                try_made_up(requests_to(operation, mode, sound))
