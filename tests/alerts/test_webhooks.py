import base64
import hmac

import pytest

from alerts.delivery import sending, web
from alerts.models import Delivery
from alerts.services import channels
from fleet.background import leases
from fleet.limits import InputError
from fleetcadence.tasks import tick


@pytest.fixture
def hook(receiver, people):
    return lambda path, **options: channels.add_webhook(
        people.admin, receiver.url + path, **options
    )


def test_it_is_signed_as_the_specification_says(hook, receiver, steady, log, deliver):
    secret = hook("/hook?room=1").secret
    fleet = steady(name="<!channel> @all\n*now* `x` [a](b) & co")
    log(fleet, "2023-01", (200, 60))
    deliver()

    (request,) = receiver.requests
    key, stamp = request.headers["webhook-id"], request.headers["webhook-timestamp"]
    signed = f"{key}.{stamp}.".encode() + request.body
    digest = hmac.digest(base64.b64decode(secret.removeprefix("whsec_")), signed, "sha256")
    assert request.headers["webhook-signature"] == f"v1,{base64.b64encode(digest).decode()}"
    assert (request.path, request.data["type"]) == ("/hook?room=1", "alert.raised")
    assert request.data["data"]["fleet_name"] == fleet.name
    assert request.data["text"].startswith(
        "Emergency: `&lt;!channel&gt; @\u200ball *now* 'x' [a](b) &amp; co`. Failures jumped"
    )


def test_reminders_go_only_to_those_that_ask(hook, receiver, steady, deliver):
    hook("/quiet"), hook("/all", reminders=True)
    steady()
    deliver()

    assert [(one.path, one.data["data"]["kind"]) for one in receiver.requests] == [("/all", "due")]


@pytest.mark.slow
def test_a_receiver_that_hangs_is_retried_with_the_same_id(
    hook, receiver, valves, log, deliver, monkeypatch, time_machine
):
    monkeypatch.setattr(web, "DEADLINE_SECONDS", 1.0)
    hanging, _ = hook("/hang"), hook("/fine")
    log(valves, "2023-01", (200, 60))
    deliver()
    time_machine.shift(11)
    deliver()

    assert [request.path for request in receiver.requests] == ["/hang", "/fine", "/hang"]
    assert receiver.requests[0].body == receiver.requests[2].body
    delivery = Delivery.objects.get(webhook=hanging)
    assert (delivery.state, delivery.error) == ("pending", "No answer within 1 seconds.")


def test_a_busy_receiver_takes_one_thread(hook, people):
    slow, other = hook("/hang"), hook("/fine")
    for webhook in slow, slow, other:
        channels.send_test(people.admin, "webhook", webhook)

    claimed = [leases.claim(sending.waiting_webhooks()) for _ in range(3)]

    assert [lease and lease.row.webhook for lease in claimed] == [slow, other, None]


def test_a_redirect_is_not_followed(hook, receiver, people, deliver):
    channels.send_test(people.admin, "webhook", hook("/moved"))
    deliver()

    assert [request.path for request in receiver.requests] == ["/moved"]
    assert Delivery.objects.get().error == "The receiver answered 307. Redirects are not followed."


def test_loopback_needs_the_setting_when_added_and_when_sent(
    hook, receiver, people, settings, deliver
):
    channels.send_test(people.admin, "webhook", hook("/hook"))
    settings.PRIVATE_WEBHOOKS = False
    deliver()

    assert receiver.requests == []
    assert "private or loopback" in Delivery.objects.get().error
    with pytest.raises(InputError, match="private or loopback"):
        hook("/hook")


def test_which_addresses_are_public():
    """Only classed, never contacted."""
    private = ["127.0.0.2", "10.1.2.3", "100.64.0.1", "0.0.0.0", "224.0.0.1", "::1", "fe80::1"]
    wrapped = ["::ffff:127.0.0.1", "64:ff9b::10.1.2.3", "2002:a01:203::"]

    assert not any(map(web.is_public, private + wrapped))
    assert all(map(web.is_public, ["93.184.216.34", "2606:2800:220:1::1"]))


@pytest.mark.parametrize(
    "url",
    [
        "example.com",
        "ftp://example.com",
        "https://a:b@example.com",
        "http://example.com:x",
        "https://example.com/a\nb",
    ],
)
def test_what_is_no_plain_address_is_refused(people, url):
    with pytest.raises(InputError, match="Must be an address like"):
        channels.add_webhook(people.admin, url)


def test_the_tick_sends_a_heartbeat(db, receiver, settings, monkeypatch):
    settings.HEARTBEAT_URL = f"{receiver.url}/alive"
    monkeypatch.setattr("fleetcadence.tasks.wake", lambda task: task())
    tick()
    tick()

    assert [request.path for request in receiver.requests] == ["/alive"]
