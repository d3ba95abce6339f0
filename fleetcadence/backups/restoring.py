"""Restoring a backup in one transaction, so that a failure leaves the site as it was."""

from itertools import islice
from pathlib import Path
from zipfile import ZipFile

from django.contrib.auth import get_user_model
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.models import Model

from fleetcadence.backups import archive, saving, schema
from fleetcadence.backups.archive import BackupError, Manifest, Table


def check(path: Path) -> Manifest:
    with archive.opened(path) as (_, manifest):
        _models_for(path, manifest)
    return manifest


def restore(path: Path, *, overwrite: bool = False) -> tuple[Manifest, Path | None]:
    """Also gives the file in which whatever it replaced is kept."""
    with archive.opened(path) as (file, manifest):
        models = _models_for(path, manifest)
        in_use = _has_people()
        if in_use and not overwrite:
            raise BackupError(
                "This site already has data, and nothing was changed. --overwrite replaces it."
            )
        kept = saving.save_before("restore") if in_use else None
        try:
            # SQLite can switch its checks of references only outside a transaction.
            with connection.constraint_checks_disabled(), transaction.atomic():
                schema.empty(manifest.migrations)
                for table in manifest.tables:
                    _load(file, table, models[table.name])
                connection.check_constraints()
                with connection.cursor() as cursor:
                    for sql in connection.ops.sequence_reset_sql(no_style(), [*models.values()]):
                        cursor.execute(sql)
                call_command("migrate", interactive=False, verbosity=0)
        except (DatabaseError, FieldDoesNotExist, KeyError, ValidationError, ValueError) as error:
            raise BackupError(f"{path} was not restored, and nothing changed: {error}") from None
    return manifest, kept


def _models_for(path: Path, manifest: Manifest) -> dict[str, type[Model]]:
    """A table that the file lacks would be emptied and left so."""
    models = schema.models_after(manifest.migrations)
    held = {table.name: set(table.columns) for table in manifest.tables}
    wanted = {name: set(schema.columns_of(model)) for name, model in models.items()}
    for name in sorted((held.keys() | wanted.keys()) - schema.PASSING):
        if held.get(name) != wanted.get(name):
            raise BackupError(f"{path} is damaged: {name} is missing, or is not as it should be.")
    return models


def _has_people() -> bool:
    """Everything else on a site was made by somebody."""
    people = get_user_model()
    has_table = people._meta.db_table in connection.introspection.table_names()
    return has_table and people.objects.exists()


def _load(file: ZipFile, table: Table, model: type[Model]) -> None:
    """By plain SQL, since saving a model would stamp its rows with today's date."""
    by_name = {field.attname: field for field in model._meta.concrete_fields}
    fields, quote = [by_name[name] for name in table.columns], connection.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in fields)
    sql = f"INSERT INTO {quote(table.name)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
    with connection.cursor() as cursor:
        database = cursor.db
        rows = (
            [
                field.get_db_prep_save(None if value is None else field.to_python(value), database)
                for field, value in zip(fields, row, strict=True)
            ]
            for row in archive.rows_of(file, table)
        )
        while batch := list(islice(rows, 200)):
            cursor.executemany(sql, batch)
