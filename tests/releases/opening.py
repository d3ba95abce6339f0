"""A program that opens a site as `serve` would, backs it up, and prints what its pages show."""

import json
import sys

import time_machine

from fleetcadence.cli import main
from fleetcadence.startup import start_site
from tests.fleetcadence.backups.reading import pages_shown

if __name__ == "__main__":
    copy, moment, *backup = sys.argv[1:]
    if backup:
        assert main(["restore", *backup]) == 0
    start_site()
    assert main(["backup", copy]) == 0
    with time_machine.travel(moment):
        print(json.dumps(pages_shown(json.load(sys.stdin))))
