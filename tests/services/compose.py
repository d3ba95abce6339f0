"""docker-compose.yml without Docker: its commands, as processes on this machine."""

import os
import re
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import yaml

from tests.servers import RedisServer, eventually, free_port
from tests.services.postgres import PostgresServer
from tests.sites import QUICK_TICK, site_environment
from tests.support import ROOT

FILE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(FILE.read_text())["services"]
SECRETS = {"SECRET_KEY": "a key for the tests", "POSTGRES_PASSWORD": "any @:/#% character"}
# A name is a service's, or that and a number for one of several.
CONTAINERS = ("web", "worker-1", "worker-2", "scheduler")


class Stack:
    """Only addresses and paths are changed, from a container's to this test's own."""

    def __init__(self, folder):
        self.folder, self.redis, self.processes = folder, RedisServer(), {}
        self.web_port, self.postgres_port = free_port(), free_port()
        self.url = f"http://127.0.0.1:{self.web_port}/"

    def start(self, name):
        call = self._call(name, _service(name)["command"])
        with (self.folder / f"{name}.log").open("a") as log:
            self.processes[name] = subprocess.Popen(**call, stdout=log, stderr=log)

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def run(self, name, *command):
        """As `docker compose exec` does."""
        return subprocess.run(**self._call(name, command), capture_output=True, text=True)

    def is_healthy(self, name):
        form, *command = _service(name)["healthcheck"]["test"]
        shell = {"CMD": [], "CMD-SHELL": ["sh", "-c"]}[form]
        return self.run(name, *shell, *command).returncode == 0

    def environment(self, name):
        given = _service(name).get("environment", {})
        return {key: self._local(name, value) for key, value in given.items() if value is not None}

    def stop(self):
        for process in self.processes.values():
            process.kill()
            process.wait()

    def _call(self, name, command):
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        variables = self.environment(name) | QUICK_TICK | {"PATH": path, "PGAPPNAME": name}
        return {
            "args": [self._local(name, word) for word in command],
            "env": site_environment(self.folder / "data", **variables),
        }

    def _local(self, name, text):
        text = re.sub(r"\$\{(\w+):\?.*?\}", lambda match: SECRETS[match[1]], text)
        text = re.sub(r"\$\{\w+:-(.*?)\}", r"\1", text)
        places = {
            "0.0.0.0": "127.0.0.1",
            "8000": str(self.web_port),
            "postgres:5432": f"127.0.0.1:{self.postgres_port}",
            "redis:6379": f"127.0.0.1:{self.redis.port}",
            "/tmp/alive": str(self.folder / f"{name}.alive"),
        }
        return re.sub("|".join(map(re.escape, places)), lambda match: places[match[0]], text)


def _service(name):
    return SERVICES[name.partition("-")[0]]


@contextmanager
def running_stack(folder):
    """All start at once on an empty database, pass their health checks, and stop when told."""
    stack = Stack(folder)
    image = stack.environment("postgres")
    login = (image[f"POSTGRES_{key}"] for key in ("USER", "PASSWORD", "DB"))
    with ExitStack() as running:
        stack.database = running.enter_context(
            PostgresServer(stack.postgres_port, *login)
        ).connection
        assert not any(map(stack.is_healthy, (*CONTAINERS, "redis")))
        stack.redis.start()
        running.callback(stack.redis.kill)
        running.callback(stack.stop)
        for name in CONTAINERS:
            stack.start(name)
        for name in reversed(CONTAINERS):
            process = stack.processes[name]
            eventually(lambda: process.poll() is not None or stack.is_healthy(name))  # noqa: B023
            assert process.poll() is None, stack.log(name)
        yield stack
        for process in stack.processes.values():
            process.terminate()
        assert {process.wait(60) for process in stack.processes.values()} == {0}
