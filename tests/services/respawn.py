"""`python -m tests.services.respawn PORT`: `serve`, started again whenever it is killed.

Each is forked from this process, which spares it the seconds that imports take.
"""

import json
import os
import sys

from django.db import connections

from fleetcadence.cli import main
from fleetcadence.startup import start_site

PEOPLE = 50


def add_people():
    from fleet.people import services, tokens

    people = [services.add_person(f"person{number}") for number in range(PEOPLE)]
    print(json.dumps([tokens.create_token(person, "Tests")[1] for person in people]), flush=True)


def serve_for_ever(port):
    from django.urls import get_resolver

    import fleetcadence.workers
    import fleetcadence.wsgi  # noqa: F401

    assert get_resolver().url_patterns
    connections.close_all()
    while os.fork():
        os.wait()
    print(os.getpid(), flush=True)
    main(["serve", "--json", "--port", port])


if __name__ == "__main__":
    start_site()
    add_people()
    serve_for_ever(sys.argv[1])
