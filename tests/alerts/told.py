from alerts.models import Message, Notice


def alerts(fleet, kind):
    return list(fleet.alerts.filter(kind=kind).order_by("id"))


def events(fleet, kind):
    messages = Message.objects.filter(alert__fleet=fleet, alert__kind=kind)
    return list(messages.values_list("event", flat=True))


def told(fleet, kind, event="raised"):
    notices = Notice.objects.filter(
        message__alert__fleet=fleet, message__alert__kind=kind, message__event=event
    )
    return sorted(notices.values_list("user__username", flat=True))
