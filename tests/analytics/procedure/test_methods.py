"""Methods come from one table, and one with rules of its own needs nothing but a row in it."""

from dataclasses import dataclass, replace

import pytest
from django.template.loader import get_template

import analytics.models
import fleet.models as stored
from analytics import procedure
from analytics.charts.fleet import replay_charts
from analytics.procedure import Clocks, Close, InputError, Kind, Method, Settings, replay
from analytics.procedure.evidence import gather
from analytics.procedure.methods import METHODS
from analytics.procedure.methods.formula import FormulaMethod
from analytics.procedure.methods.report_rules import ReportRules
from analytics.reports.methods import sums_by
from analytics.toolbox_pages.calculator.what_if import what_if
from tests.analytics.procedure.fleets import START, fleet, history, reviews, work

EXACT = Settings(method="exact")


@pytest.mark.parametrize("name", Method)
def test_every_method_has_its_row_its_sums_in_the_pdf_and_its_working_on_the_page(name):
    assert METHODS[name].name is name
    assert sums_by(name).description
    assert get_template(f"recommendations/working/{name}.html")


def test_the_engine_and_the_database_share_their_choices():
    for name in ("Method", "Trigger", "Stage"):
        assert getattr(stored, name) is getattr(procedure, name)
    assert analytics.models.Kind.choices == Kind.choices


@pytest.mark.parametrize(
    "question",
    [
        lambda: procedure.indicated_interval(600, 8, 6, settings=EXACT),
        lambda: procedure.band(600, settings=EXACT),
        lambda: replay(history([(100, 8)], settings=EXACT)),
        lambda: fleet(method="exact").step(1000, 80),
        lambda: what_if(600, 8, 6, inspected=None, try_months=None, settings=EXACT),
        lambda: sums_by("exact"),
    ],
)
def test_a_method_missing_from_the_table_gets_no_other_methods_answer(monkeypatch, question):
    monkeypatch.delitem(METHODS, Method.EXACT)
    with pytest.raises(NotImplementedError, match="“exact” has no row"):
        question()


@dataclass(frozen=True)
class MonthlyClocks(Clocks):
    def next_review(self, opening):
        return Kind.REGULAR, opening.month


class MonthlyRules(ReportRules):
    """No trigger, and a review of all the records at every close."""

    closed = 0

    @property
    def clocks(self):
        return MonthlyClocks(**vars(super().clocks))

    def close(self, done):
        self.closed += 1
        review = self._scheduled(Kind.REGULAR, done.opening, None)
        return Close(done, None, review, self.clocks.after(review))

    def regular_window(self, month, interval_months):
        return self.months.latest(month, len(self.months.rounds))


class Halving(FormulaMethod):
    name, phrase, rules, has_band = Method.EXACT, "the halving method", MonthlyRules, False

    def ratio(self, sample, settings):
        return 0.5


@pytest.fixture
def halving(monkeypatch):
    """A made-up method takes the exact one's row."""
    monkeypatch.setitem(METHODS, Method.EXACT, Halving())


@pytest.mark.usefixtures("halving")
class TestAMethodWithRulesOfItsOwn:
    def test_it_decides_when_a_review_runs_and_what_it_says(self):
        closes = work(fleet(method="exact"), [80] * 3)
        assert reviews(closes) == [(0, "regular"), (1, "regular"), (2, "regular")]
        assert closes[-1].review.recommended_months == 3

    def test_a_fleet_can_change_to_it_and_back(self):
        changes = {START + 7: EXACT, START + 9: Settings(method="formula")}
        log = history([(100, 8)] * 21, settings_changes=changes)
        result = replay(log)

        assert reviews(result.closes) == [
            *[(5, "first"), (7, "regular"), (8, "regular"), (20, "regular")]
        ]
        assert result.reviews[1].evidence == gather(result.rounds[:8])
        # The next review is by the rules that are about to apply, not those of the last close.
        for months, due in (7, 7), (9, 20):
            so_far = replay(replace(log, tallies=log.tallies[:months]))
            assert so_far.clocks.next_review(so_far.now) == ("regular", START + due)

    def test_trying_a_month_on_a_copy_teaches_the_rules_nothing(self):
        longer = replay(history([(100, 8)] * 3, settings=EXACT))
        updates = replay(history([(100, 8)] * 2, settings=EXACT)).updates

        for _ in range(2):
            assert updates.copy().close(longer.rounds[2]) == longer.closes[2]
        assert [rules.closed for rules in updates._rules.values()] == [2]
        assert (len(updates.closes), updates.usable_inspections) == (2, 200)

    def test_it_need_have_no_band(self):
        with pytest.raises(InputError, match="no band by the halving method"):
            procedure.band(600, settings=EXACT)
        answer = what_if(600, 48, 6, inspected=None, try_months=None, settings=EXACT)
        assert (answer.band, [chart.slug for chart in answer.charts()]) == (None, ["ratio"])
        found_failed = replay_charts(replay(history([(100, 8)] * 3, settings=EXACT)))[0]
        assert not [note for note in found_failed.notes if "band" in note]
