from importlib import import_module

from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "fleetcadence"

    def ready(self) -> None:
        # Here, and not in the package's __init__, so that a calculation never loads Celery.
        import_module("fleetcadence.celery")
