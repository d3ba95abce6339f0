"""What a site shows. As a program, it first restores a backup, with the clock set as given."""

import json
import re
import sys
from zipfile import ZipFile

import time_machine


def pages_shown(readers):
    from django.test import Client

    from fleet.models import User
    from tests.support import text_of

    shown, clients = {}, {name: Client(headers={"host": "localhost"}) for name in readers.values()}
    for name, client in clients.items():
        person = User.objects.get(username=name)
        client.force_login(person, "django.contrib.auth.backends.ModelBackend")
    for path, name in readers.items():
        response = clients[name].get(path)
        if response.get("Content-Type", "").startswith("text/html"):
            shown[path] = [response.status_code, re.sub(r"https?://[\w.:]+", "", text_of(response))]
    return shown


def rows_in(backup):
    with ZipFile(backup) as file:
        tables = [name for name in file.namelist() if name.endswith(".jsonl")]
        return {name: list(map(json.loads, file.read(name).splitlines())) for name in tables}


if __name__ == "__main__":
    from fleetcadence.cli import main

    backup, copy, moment = sys.argv[1:]
    assert main(["restore", backup]) == main(["backup", copy]) == 0
    with time_machine.travel(moment, tick=False):
        from fleet.models import User
        from fleet.services.fleets import create_fleet

        pages = pages_shown(json.load(sys.stdin))
        # Its ids go on from those restored.
        create_fleet(User.objects.first(), name="Next", units=10, interval_months=2)
    print(json.dumps(pages))
