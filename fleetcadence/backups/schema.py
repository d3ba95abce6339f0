"""The tables as any given migrations leave them, so that an older site needs no code of its own."""

from collections.abc import Collection

from django.core.management.color import no_style
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from fleetcadence.backups.archive import BackupError

# Who is signed in, and which processes are alive, is true only of the running site.
PASSING = {"django_session", "fleet_presence"}


def applied() -> list[str]:
    done = MigrationRecorder(connection).applied_migrations()
    return sorted(f"{app}.{name}" for app, name in done)


def is_behind() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def models_after(migrations: Collection[str]) -> dict[str, type[Model]]:
    loader = MigrationLoader(None)
    known = {f"{app}.{name}": (app, name) for app, name in loader.graph.nodes}
    if unknown := sorted(set(migrations) - set(known)):
        raise BackupError(
            f"The data is from a later version of Fleetcadence (it has had {unknown[0]}). Upgrade."
        )
    state = loader.graph.make_state([known[name] for name in migrations])
    models = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.can_migrate(connection)}


def columns_of(model: type[Model]) -> list[str]:
    return [field.attname for field in model._meta.concrete_fields]


def empty(migrations: Collection[str]) -> None:
    """Leave the site's tables as these migrations shape them, with no rows."""
    if set(migrations) != set(applied()):
        _rebuild(migrations)
    # On PostgreSQL this also defers the checks of references, which a migration makes immediate.
    connection.check_constraints()
    tables = list(models_after(migrations))
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables))


def _rebuild(migrations: Collection[str]) -> None:
    ours = {*models_after(applied()), MigrationRecorder.Migration._meta.db_table}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in ours & set(connection.introspection.table_names()):
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")
    executor = MigrationExecutor(connection)
    steps = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.migrate([], [step for step in steps if str(step[0]) in migrations])
