"""Do pages stay quick while a job runs, and do two workers share one job?

Run `python -m benchmarks.jobs [RUNS]` on an idle machine with two cores or more, and with
`redis-server` installed. The exit status is 1 if either ratio misses.
"""

import json
import socket
import statistics
import sys
import time
from contextlib import ExitStack
from typing import Any

from benchmarks.serving import FLEETCADENCE, SERVE, Visitor, running
from benchmarks.site import scratch_site

RUNS = 400
LEAST_SPEED_UP = 1.6
MOST_SLOWING = 3
PAGE_LOADS = 40
STUDY = {"units": 12_000, "interval": 12, "found_failed": 0.15, "seed": 1}


class Simulator(Visitor):
    """The manager of the demo's fleets, who starts jobs."""

    def __init__(self) -> None:
        from fleet.models import User
        from fleetcadence import demo

        demo.load()
        super().__init__(User.objects.get(username="manager"))

    def jobs(self, path: str, body: object = None) -> Any:
        return json.loads(self.ask(f"api/v1/simulations/{path}", body))

    def start_job(self, runs: int) -> int:
        return int(self.jobs("", {"kind": "policy", "parameters": STUDY | {"runs": runs}})["id"])

    def time_job(self, runs: int) -> tuple[float, Any]:
        start, job = time.perf_counter(), self.start_job(runs)
        while not (answer := self.jobs(f"{job}/"))["finished_at"]:
            time.sleep(0.2)
        if answer["state"] != "done":
            raise RuntimeError(answer["error"])
        return time.perf_counter() - start, answer["result"]


def pages_stay_quick(visitor: Simulator) -> bool:
    with running(*SERVE) as facts:
        visitor.url = json.loads(facts)["url"]
        visitor.time_page(1)
        idle = [visitor.time_page(1) for _ in range(PAGE_LOADS)]
        job = visitor.start_job(5000)
        while not visitor.jobs(f"{job}/")["progress"]:
            time.sleep(0.2)
        busy = [visitor.time_page(1) for _ in range(PAGE_LOADS)]
        # This is refused if the job has ended, and so did not run throughout.
        visitor.jobs(f"{job}/cancel/", {})
    before, during = statistics.median(idle), statistics.median(busy)
    print(
        f"a fleet's page: {before * 1000:.0f} ms, and {during * 1000:.0f} ms during a job "
        f"({max(busy) * 1000:.0f} ms at worst): × {during / before:.2f} (at most {MOST_SLOWING})"
    )
    return during / before <= MOST_SLOWING


def workers_share_a_job(visitor: Simulator, runs: int) -> bool:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = str(listener.getsockname()[1])
    redis = {"REDIS_URL": f"redis://127.0.0.1:{port}/0"}
    timed = []
    with ExitStack() as processes:
        start = processes.enter_context
        start(running("redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""))
        visitor.url = json.loads(start(running(*SERVE, **redis)))["url"]
        start(running(*FLEETCADENCE, "scheduler", **redis))
        for _ in range(2):
            start(running(*FLEETCADENCE, "worker", **redis))
            # The new worker connects and warms up.
            visitor.time_job(runs // 10 + 1)
            timed.append(visitor.time_job(runs))
    (one, first), (two, second) = timed
    print(
        f"a job of {runs:,} runs: {one:.1f} s on one worker, {two:.1f} s on two: × {one / two:.2f} "
        f"(at least {LEAST_SPEED_UP}), with {'the same' if first == second else 'ANOTHER'} result"
    )
    return one / two >= LEAST_SPEED_UP and first == second


def main(runs: int = RUNS) -> int:
    with scratch_site():
        visitor = Simulator()
        results = [pages_stay_quick(visitor), workers_share_a_job(visitor, runs)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    raise SystemExit(main(*map(int, sys.argv[1:2])))
