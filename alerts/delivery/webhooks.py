"""Alerts as JSON, signed as the Standard Webhooks specification says."""

import html
import json
from typing import Any

from django.conf import settings
from django.utils import timezone
from standardwebhooks import Webhook as Signer

from alerts.delivery import web
from alerts.delivery.mail import one_line
from alerts.models import Delivery, Message
from fleet.people.links import site_link


def send(delivery: Delivery) -> None:
    if delivery.webhook is None:
        raise ValueError("This delivery is for a person.")
    key, now = f"msg_{delivery.key.hex}", timezone.now()
    body = json.dumps({"id": key} | payload(delivery.message))
    headers = {
        "Content-Type": "application/json",
        "webhook-id": key,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Signer(delivery.webhook.secret).sign(key, now, body),
    }
    web.request(
        "POST", delivery.webhook.url, body, headers, allow_private=settings.PRIVATE_WEBHOOKS
    )


def payload(message: Message) -> dict[str, Any]:
    alert, link = message.alert, site_link(message.path)
    about = f" {_as_chat_text(alert.fleet.name)}." if alert else ""
    data = alert and {
        "id": alert.pk,
        "kind": alert.kind,
        "fleet": alert.fleet_id,
        "fleet_name": alert.fleet.name,
        "figures": message.figures,
        "url": link,
    }
    return {
        "type": f"alert.{message.event}",
        "timestamp": message.created_at.isoformat(),
        "text": f"{message.label}:{about} {message.headline}. {one_line(message.body)} {link}",
        "data": data or {},
    }


def _as_chat_text(name: str) -> str:
    """In a code span, chat tools show markup as typed. Some still act on <…> and @ inside one."""
    plain = html.escape(one_line(name), quote=False).replace("`", "'")
    return "`" + plain.replace("@", "@\N{ZERO WIDTH SPACE}") + "`"
