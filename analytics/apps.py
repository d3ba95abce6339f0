from importlib import import_module

from django.apps import AppConfig

from fleet.signals import fleet_changed


class AnalyticsConfig(AppConfig):
    name = "analytics"

    def ready(self) -> None:
        import_module("analytics.jobs.models")
        fleet_changed.connect(_replay_fleet)


def _replay_fleet(fleet_id: int, **signal: object) -> None:
    from analytics.replay.replaying import refresh

    refresh(fleet_id)
