import re

import jsonschema
import pytest
from django.contrib.staticfiles import finders
from django.core.management import call_command
from django.urls import resolve

from tests.routes import ROUTES


@pytest.mark.slow
def test_the_schema_is_valid_and_has_no_warnings(tmp_path):
    file = tmp_path / "schema.yaml"
    call_command("spectacular", validate=True, fail_on_warn=True, file=str(file))

    assert "/api/v1/fleets/{id}/inspections/" in file.read_text(encoding="utf-8")


def as_json_schema(node):
    """OpenAPI 3.0 says `nullable` where JSON Schema has a type for null."""
    if isinstance(node, list):
        return [as_json_schema(item) for item in node]
    if not isinstance(node, dict):
        return node
    plain = {key: as_json_schema(value) for key, value in node.items()}
    return {"anyOf": [plain, {"type": "null"}]} if node.get("nullable") else plain


@pytest.mark.slow
def test_every_answer_is_as_the_schema_says(client, api, names, undone):
    schema = as_json_schema(client.get("/api/schema/?format=json").json())
    for route in (route for route in ROUTES if route.status != 204):
        with undone():
            response = route.send(api.admin if route.least == "admin" else api.manager, names)
        path = resolve(response.request["PATH_INFO"]).route.replace("<int:id>", "{id}")
        answers = schema["paths"][f"/{path}"][route.method.lower()]["responses"]
        shape = answers[str(response.status_code)]["content"][response["Content-Type"]]["schema"]
        if shape.get("format") == "binary":
            assert response.content.startswith(b"%PDF-")
            continue
        jsonschema.Draft7Validator(shape | {"components": schema["components"]}).validate(
            response.json()
        )


def test_the_docs_need_no_sign_in_no_inline_script_and_no_other_host(client, db):
    page = client.get("/api/docs/").text
    *files, script = re.findall(r'(?:src|href)="([^"]+)"', page)

    assert "<script>" not in page
    assert [bool(finders.find(file.removeprefix("/static/"))) for file in files] == [True] * 4
    assert "/api/schema/" in client.get(script).text
