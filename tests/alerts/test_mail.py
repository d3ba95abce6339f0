from datetime import timedelta

import pytest
from django.utils import timezone

from alerts.delivery import sending
from alerts.models import Delivery
from alerts.services import channels
from fleet.limits import InputError
from fleet.services import team
from inspections import services

pytestmark = pytest.mark.usefixtures("smtp")
AWKWARD = 'Lights\r\nBcc: x@example.com <b>&</b> =?utf-8?q?x?= "é"'


def urgent():
    return Delivery.objects.filter(urgent=True).order_by("id")


def test_an_emergency_names_the_fleet_the_numbers_and_the_page(smtp, valves, jump, deliver):
    deliver()
    deliver()

    (mail,) = smtp.mail
    assert mail["To"] == "manager@example.com"
    assert mail["Subject"] == "Emergency: Valves. Failures jumped in January 2023"
    page = valves.recommendations.get(state="pending").get_absolute_url()
    for kind in "plain", "html":
        body = mail.get_body([kind]).get_content()
        for part in "Valves", "10.5%", "4.00%", "threshold", "every 3 months instead of 6":
            assert part in body
        assert f"https://fleet.example.com{page}" in body


def test_a_fleets_name_stays_text(smtp, steady, log, deliver, time_machine):
    log(steady(name=AWKWARD), "2023-01", (50, 45))
    time_machine.shift(60)
    deliver()

    assert len(smtp.mail) == 2
    for mail in smtp.mail:
        assert mail["Bcc"] is None
        assert 'Lights Bcc: x@example.com <b>&</b> = ?utf-8?q?x?= "é"' in mail["Subject"]
        assert "<b>&</b>" in mail.get_body(["plain"]).get_content()
        assert "&lt;b&gt;&amp;&lt;/b&gt;" in mail.get_body(["html"]).get_content()


@pytest.mark.slow
def test_no_other_subject_says_emergency(smtp, steady, log, people, deliver, time_machine):
    fleet = steady(name="EMERGENCY lights")
    log(fleet, "2023-01", (50, 45))
    time_machine.shift(60)
    deliver()
    (rest,) = log(fleet, "2023-01", (150, 15))
    deliver()
    services.void(rest, people.staff, reason="Wrong fleet")
    deliver()

    labels = [mail["Subject"].partition(":")[0] for mail in smtp.mail]
    assert {"Early warning", "Due", "Emergency", "Withdrawn"} <= set(labels)
    assert [mail["Subject"][:10] for mail in smtp.emergencies()] == ["Emergency:"]


@pytest.mark.slow
def test_reminders_for_many_fleets_are_one_mail(smtp, make_fleet, deliver, time_machine):
    for number in range(4):
        make_fleet("2023-01", name=f"Depot {number}")
        time_machine.shift(15)
        deliver()
    assert smtp.mail == []

    time_machine.shift(15)
    deliver()

    (mail,) = smtp.mail
    assert mail["Subject"] == "Due: inspections for 4 fleets"
    assert mail.get_body(["plain"]).get_content().count("1,000 to inspect in January") == 4


@pytest.mark.slow
def test_a_reminder_that_joins_a_failing_one_has_all_its_own_tries(
    smtp, make_fleet, deliver, time_machine
):
    make_fleet("2023-01", name="Old")
    Delivery.objects.update(attempts=sending.MAX_ATTEMPTS - 1)
    make_fleet("2023-01", name="New")
    smtp.replies["staff@example.com"] = ["451 Try later"]
    for _ in range(2):
        time_machine.shift(3601)
        deliver()

    assert [mail["Subject"] for mail in smtp.mail] == ["Due: inspections for New"]
    tried = Delivery.objects.order_by("id").values_list("state", "attempts")
    assert list(tried) == [("failed", sending.MAX_ATTEMPTS), ("sent", 2)]


def test_any_kind_but_emergencies_can_be_turned_off(smtp, valves, people, log, deliver):
    with pytest.raises(InputError):
        channels.mute(people.manager, ["emergency"])
    channels.mute(people.manager, list(dict(channels.MUTABLE)))

    log(valves, "2023-01", (50, 45))
    deliver()
    log(valves, "2023-01", (150, 15))
    deliver()

    assert len(smtp.mail) == len(smtp.emergencies()) == 1


def test_whoever_loses_their_role_gets_nothing_more(smtp, valves, jump, people, deliver):
    team.set_role(valves, people.manager, people.viewer, "manager")
    team.set_role(valves, people.viewer, people.manager, None)
    deliver()

    assert (smtp.mail, urgent().get().state) == ([], "skipped")


def test_what_is_withdrawn_before_it_goes_is_never_sent(smtp, jump, people, deliver):
    services.correct(jump, people.staff, failed=6, reason="Typo")
    deliver()

    assert smtp.mail == []


def test_it_waits_for_a_mail_server_that_is_down(smtp, jump, deliver, time_machine):
    smtp.stop()
    deliver()
    assert (urgent().get().state, urgent().get().sent_at) == ("pending", None)

    smtp.start()
    deliver()
    assert smtp.mail == []
    time_machine.shift(11)
    deliver()
    assert (len(smtp.emergencies()), urgent().get().state) == (1, "sent")


@pytest.mark.parametrize("reply", ["451 Try later", "550 No such mailbox"])
def test_one_bad_recipient_stops_no_other(smtp, valves, people, log, deliver, time_machine, reply):
    team.set_role(valves, people.manager, people.viewer, "manager")
    smtp.replies["manager@example.com"] = [reply]
    log(valves, "2023-01", (200, 60))

    deliver()
    assert [mail["To"] for mail in smtp.emergencies()] == ["viewer@example.com"]
    assert reply[4:] in urgent().get(user=people.manager).error

    time_machine.shift(11)
    deliver()
    assert [mail["To"] for mail in smtp.emergencies()][1:] == ["manager@example.com"]


@pytest.mark.slow
def test_retries_grow_for_over_a_day_and_can_be_begun_again(
    smtp, jump, deliver, time_machine, as_person
):
    smtp.replies["manager@example.com"] = ["550 No such mailbox"] * sending.MAX_ATTEMPTS
    delays = []
    while deliver() or (delivery := urgent().get()).state == "pending":
        delays.append(delivery.due_at - timezone.now())
        time_machine.shift(delays[-1] + timedelta(seconds=1))

    assert delivery.state == "failed"
    assert delays[0] < delays[1] < delays[5] < delays[-1]
    assert sum(delays, timedelta()) > timedelta(days=1)
    admin = as_person("admin")
    assert "No such mailbox" in admin.get("/status/").text

    admin.post(f"/status/deliveries/{delivery.pk}/again/")
    deliver()
    assert len(smtp.emergencies()) == 1
