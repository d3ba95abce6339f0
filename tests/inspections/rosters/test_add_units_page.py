from tests.inspections.rosters.steps import look
from tests.support import text_of


def test_it_promises_a_later_first_inspection_only_once_there_are_results(
    as_person, people, roster
):
    client, url = as_person("manager"), f"/fleets/{roster.pk}/units/add/"
    assert "counts as there from the start" in text_of(client.get(url))

    look(roster, people.staff, "A", "2022-10-10")
    assert "first due one interval later" in text_of(client.get(url))
