"""Starting Django for a command, with the database brought up to date."""

import os

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import OperationalError
from filelock import FileLock

from fleetcadence.cli.arguments import RefusedError


def start_site() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "fleetcadence.settings"
    try:
        django.setup()
        # `adduser` may be run while `serve` is still making the tables.
        with FileLock(settings.DATA_DIR / "migrate.lock"):
            call_command("migrate", interactive=False, verbosity=0)
    except ImproperlyConfigured as error:
        hint = " Install the “postgres” extra." if "psycopg" in str(error) else ""
        raise RefusedError(f"{error}{hint}") from None
    except OperationalError as error:
        raise RefusedError(f"The database cannot be used: {error}") from None
    except OSError as error:
        raise RefusedError(
            f"The data folder cannot be used ({error.filename}: {error.strerror}). "
            "FLEETCADENCE_DATA_DIR chooses another."
        ) from None
