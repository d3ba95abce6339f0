from typing import Any

from django.apps import AppConfig

from analytics.signals import fleet_replayed


class AlertsConfig(AppConfig):
    name = "alerts"

    def ready(self) -> None:
        fleet_replayed.connect(_watch_fleet)


def _watch_fleet(fleet: Any, result: Any, **signal: object) -> None:
    from alerts.services.watching import watch

    watch(fleet, result)
