from tests.support import text_of


def test_a_role_opens_the_fleet_and_its_removal_closes_it(as_person, people, fleet):
    manager, outsider = as_person("manager"), as_person("outsider")

    manager.post(f"/fleets/{fleet.pk}/team/", {"person": people.outsider.pk, "role": "viewer"})
    assert outsider.get(f"/fleets/{fleet.pk}/").status_code == 200

    manager.post(f"/fleets/{fleet.pk}/team/{people.outsider.pk}/remove/")
    assert outsider.get(f"/fleets/{fleet.pk}/").status_code == 404


def test_the_last_manager_can_neither_leave_nor_step_down(as_person, people, fleet):
    client, url = as_person("manager"), f"/fleets/{fleet.pk}/team/"

    left = client.post(f"{url}{people.manager.pk}/remove/", follow=True)
    stepped_down = client.post(url, {"person": people.manager.pk, "role": "staff"})

    assert "A fleet needs a manager" in text_of(left)
    assert "A fleet needs a manager" in text_of(stepped_down)
    assert client.get(url).status_code == 200


def test_a_manager_who_hands_over_lands_on_a_page_they_can_see(as_person, people, fleet):
    client, url = as_person("manager"), f"/fleets/{fleet.pk}/team/"
    client.post(url, {"person": people.staff.pk, "role": "manager"})

    assert client.post(f"{url}{people.manager.pk}/remove/").url == "/fleets/"
