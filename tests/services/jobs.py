"""One job, started and followed through a real site's API."""

import json
from functools import cache
from urllib.request import Request, urlopen

from analytics.simulation import PolicyStudy, simulate
from tests.servers import eventually

PARAMETERS = {"units": 12_000, "interval": 12, "found_failed": 0.15, "runs": 40, "seed": 1}
CHUNKS = PolicyStudy(PARAMETERS).chunks


@cache
def undisturbed_result():
    return simulate(**PARAMETERS)


class Jobs:
    def __init__(self, url, token):
        self.url, self._token = url, token

    def start(self):
        body = json.dumps({"kind": "policy", "parameters": PARAMETERS}).encode()
        return self._ask("", body)["id"]

    def read(self, job):
        return self._ask(f"{job}/", None)

    def result(self, job):
        eventually(lambda: self.read(job)["finished_at"])
        return self.read(job)["result"]

    def _ask(self, path, body):
        headers = {"Authorization": f"Token {self._token}", "Content-Type": "application/json"}
        request = Request(f"{self.url}api/v1/simulations/{path}", body, headers)
        with urlopen(request, timeout=60) as response:
            return json.load(response)
