from tests.analytics.procedure.fleets import fleet, work


def stages(procedure, counts):
    """The stage and what is left of it, after each month."""
    seen = []
    for count in counts:
        procedure.step(count, None)
        seen.append((procedure.opening.stage, procedure.opening.stage_remaining))
    return seen


def changed_to(interval):
    procedure = fleet(600, 6)
    work(procedure, [None])
    procedure.change_interval(interval)
    return procedure


def test_stage_1_lasts_until_every_unit_has_been_seen():
    procedure = fleet(600, 6, established=False)
    assert stages(procedure, [300, 0, 299, 1]) == [("1", 300), ("1", 300), ("1", 1), ("2", None)]


def test_an_established_fleet_starts_in_stage_2_and_stays_until_a_change():
    assert fleet(600, 6).opening.stage == "2"
    assert set(stages(changed_to(6), [100] * 30)) == {("2", None)}


def test_stages_3_and_4_each_last_a_fleets_worth_of_inspections():
    procedure = changed_to(3)
    assert (procedure.opening.stage, procedure.opening.stage_remaining) == ("3", 600)
    assert stages(procedure, [599, 0, 51, 549, 1, 600]) == [
        ("3", 1),
        ("3", 1),
        ("4", 550),
        ("4", 1),
        ("steady", None),
        ("steady", None),
    ]


def test_every_later_change_returns_to_stage_3():
    procedure = changed_to(3)
    for interval, counts in (4, [600, 600]), (5, [600, 100]), (2, [400]):
        stages(procedure, counts)
        procedure.change_interval(interval)
        assert (procedure.opening.stage, procedure.opening.stage_remaining) == ("3", 600)


def test_a_change_of_size_cuts_the_groups_again_and_the_stage_goes_on():
    procedure = changed_to(3)
    stages(procedure, [200])
    procedure.change_size(900)
    assert (procedure.opening.stage, procedure.opening.stage_remaining) == ("3", 700)
    assert [group.size for group in procedure.opening.cut.groups] == [300] * 3


def test_units_that_join_in_stage_1_do_not_prolong_it():
    procedure = fleet(600, 6, established=False)
    stages(procedure, [500])
    procedure.change_size(900)
    assert stages(procedure, [99, 1]) == [("1", 1), ("2", None)]
