"""Real processes, and someone who visits them over HTTP."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING
from urllib.request import Request, urlopen

from benchmarks.many_fleets import signed_in

if TYPE_CHECKING:
    from fleet.models import User

FLEETCADENCE = (sys.executable, "-m", "fleetcadence")
SERVE = (*FLEETCADENCE, "serve", "--json", "--port", "0")


@contextmanager
def running(*command: str, **variables: str) -> Iterator[str]:
    """Yields the first line that it prints."""
    with subprocess.Popen(
        command, env=os.environ | variables, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            assert process.stdout
            yield process.stdout.readline()
        finally:
            process.terminate()


class Visitor:
    """A person with both a session and a token."""

    def __init__(self, person: "User") -> None:
        from fleet.people.tokens import create_token

        self.url = ""
        self._headers = {
            "Cookie": signed_in(person).cookies.output(attrs=[], header="", sep=";").strip(),
            "Authorization": f"Token {create_token(person, 'Benchmark')[1]}",
            "Content-Type": "application/json",
        }

    def time_page(self, fleet_id: int) -> float:
        start = time.perf_counter()
        if b"data-chart" not in self.ask(f"fleets/{fleet_id}/"):
            raise RuntimeError("That was not a fleet's page.")
        return time.perf_counter() - start

    def ask(self, path: str, body: object = None) -> bytes:
        data = None if body is None else json.dumps(body).encode()
        with urlopen(Request(self.url + path, data, self._headers)) as response:
            return bytes(response.read())
