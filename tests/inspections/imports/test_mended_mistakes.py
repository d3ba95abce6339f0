"""Any history, with a mistake and its mending, ends as that history does alone.

Nobody decides anything in between. Twin fleets live through the history side by side.
FLEETCADENCE_TEST_SEEDS sets how many histories are tried for each kind of mistake.
"""

import os
import random
from contextlib import suppress
from datetime import timedelta
from functools import partial

import pytest

from fleet.errors import ConflictError
from fleet.limits import InputError
from tests.analytics.steps import seen
from tests.inspections.imports.outlook import outlook
from tests.inspections.imports.stories import START, Counts, Roster

pytestmark = pytest.mark.slow

SEEDS = range(int(os.environ.get("FLEETCADENCE_TEST_SEEDS", "3")))


def standing_alerts(fleet):
    return sorted(fleet.alerts.filter(resolved_at=None).values_list("kind", flat=True))


class Mistake:
    """It is made at the first chance from a given step on, and mended some steps later."""

    def __init__(self, story, kind):
        self.story, self.kind, self.mending, self.made = story, kind, None, False
        last = max(number for number, (_, step) in enumerate(story.steps) if step.func == story.log)
        self.first_step = story.chance.choice([0, story.chance.randint(0, last)])
        self.steps_left = story.chance.choice([0, 1, 3, 99])

    def take(self, fleet, number, step):
        """Take a step of the history in the fleet that has the mistake."""
        if not self.made and number >= self.first_step and self.make(fleet, step):
            return
        if self.kind == "mistype" and self.story.would_add_again(step):
            self.mend()
        try:
            step(seen(fleet))
        except (InputError, ConflictError):
            # It stands in the way of the truth, which is how people notice it.
            self.mend()
            step(seen(fleet))

    def make(self, fleet, step):
        """True if it was made in place of the step."""
        replaces = self.kind == "mistype"
        if replaces and step.func != self.story.log:
            return False
        mistake = partial(getattr(self.story, self.kind), **(step.keywords if replaces else {}))
        # The product refuses some mistakes, so several are tried.
        for _ in range(5):
            with suppress(InputError):
                self.mending, self.made = mistake(seen(fleet)), True
                return replaces
        return False

    def age(self):
        if self.mending:
            self.steps_left -= 1
            if self.steps_left < 0:
                self.mend()

    def mend(self):
        if self.mending:
            self.mending()
            self.mending = None


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["mistype", "stray_record", "stray_file"])
@pytest.mark.parametrize("telling", [Counts, Roster])
def test_a_mended_mistake_leaves_no_trace(make_fleet, people, clock, telling, kind, seed):
    story = telling(random.Random(f"{kind} {seed}"), people.manager)
    mistake, established = Mistake(story, kind), story.chance.random() < 0.7
    clock(f"{START.first_day}T08:00:00+00:00")
    shape = {"units": story.size, "interval_months": story.interval, "established": established}
    fleet, twin = (make_fleet(str(START), **shape) for _ in range(2))

    def assert_alike():
        assert outlook(fleet) == outlook(twin)
        assert standing_alerts(fleet) == standing_alerts(twin)

    for number, (day, step) in enumerate(story.steps):
        clock(f"{day}T12:{number:02}:00+00:00")
        step(seen(twin))
        mistake.take(fleet, number, step)
        was_open = mistake.mending
        mistake.age()
        if was_open and not mistake.mending:
            assert_alike()
    mistake.mend()

    assert mistake.made
    assert_alike()
    clock(str(day + timedelta(45)))
    assert_alike()
