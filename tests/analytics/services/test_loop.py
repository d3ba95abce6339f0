from analytics.services import deciding


def test_the_reports_lamps_go_from_twelve_months_to_seven(pending, people):
    assert (pending.kind, pending.recommended_months) == ("first", 7)

    deciding.approve(pending, people.manager)

    fleet = pending.fleet
    assert (fleet.interval_months, fleet.status.stage) == (7, "3")
    assert fleet.groups.filter(cut_month="2023-01").count() == 7
