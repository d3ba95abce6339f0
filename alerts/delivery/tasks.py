"""Each channel has threads of its own, so that one that is slow delays no other."""

from threading import Semaphore

from celery import shared_task
from django.conf import settings

from alerts.delivery import sending, web
from fleet.background import leases
from fleet.background.waking import wake

_WEBHOOK_THREADS = 3
_mail, _reminders, _webhooks = Semaphore(1), Semaphore(1), Semaphore(_WEBHOOK_THREADS)


@shared_task
def send_mail() -> None:
    leases.drain(sending.waiting_mail, sending.send_mail, _mail)


@shared_task
def send_reminders() -> None:
    leases.drain(sending.waiting_reminders, sending.send_reminders, _reminders)


@shared_task
def send_webhooks() -> None:
    leases.drain(sending.waiting_webhooks, sending.send_webhook, _webhooks)


@shared_task
def send_heartbeat() -> None:
    # Whoever sets the environment may choose a monitor on their own network.
    web.request("GET", settings.HEARTBEAT_URL, allow_private=True)


def wake_senders() -> None:
    wake(send_mail)
    wake(send_webhooks, copies=_WEBHOOK_THREADS)


def resume() -> None:
    if any(
        leases.claimable(rows()).exists()
        for rows in (sending.waiting_mail, sending.waiting_webhooks)
    ):
        wake_senders()
    if leases.claimable(sending.waiting_reminders()).exists():
        wake(send_reminders)
