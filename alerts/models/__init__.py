from alerts.models.alerts import REMINDERS, Alert, AlertKind, AlertState, Mute, Watch
from alerts.models.deliveries import Delivery, DeliveryState, Event, Message, Notice, Webhook

__all__ = [
    "REMINDERS",
    "Alert",
    "AlertKind",
    "AlertState",
    "Delivery",
    "DeliveryState",
    "Event",
    "Message",
    "Mute",
    "Notice",
    "Watch",
    "Webhook",
]
