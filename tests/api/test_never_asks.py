"""What the pages ask about first, the API accepts at once."""


def test_it_takes_a_name_in_use_and_an_interval_above_the_ceiling(api, fleet):
    body = {"name": fleet.name, "units": 100, "interval_months": 24, "ceiling_months": 12}

    assert api.manager.post("fleets/", **body).status_code == 201


def test_it_takes_an_unusual_count(api, fleet, log):
    log(fleet, "2022-01", (1000, 90))
    body = {"month": "2022-02", "inspected": 1000, "failed": 900}

    assert api.staff.post(f"fleets/{fleet.pk}/inspections/", **body).status_code == 201
