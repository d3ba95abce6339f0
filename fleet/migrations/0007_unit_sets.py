from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def number_the_units(apps: Any, schema_editor: Any) -> None:
    """In the order of the round."""
    with schema_editor.connection.cursor() as cursor:
        cursor.execute(
            "SELECT ROW_NUMBER() OVER (PARTITION BY fleet_id ORDER BY position, id), id "
            "FROM fleet_unit"
        )
        cursor.executemany("UPDATE fleet_unit SET number = %s WHERE id = %s", cursor.fetchall())
    # PostgreSQL alters no table that has checks waiting, as it has during a restore.
    schema_editor.connection.check_constraints(["fleet_unit"])


class Migration(migrations.Migration):
    dependencies = [
        ("fleet", "0006_late_units"),
    ]

    operations = [
        migrations.RemoveIndex(model_name="unit", name="unit_queue"),
        migrations.AddField(
            model_name="unit",
            name="number",
            field=models.PositiveIntegerField(default=0),
            preserve_default=False,
        ),
        migrations.AddField(
            model_name="unit",
            name="turn",
            field=models.PositiveIntegerField(blank=True, null=True),
        ),
        migrations.RunPython(number_the_units, migrations.RunPython.noop),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.UniqueConstraint(
                fields=("fleet", "number"), name="unit_numbered_once"
            ),
        ),
        migrations.AddIndex(
            model_name="unit",
            index=models.Index(fields=["fleet", "turn"], name="unit_turn"),
        ),
        migrations.CreateModel(
            name="RoundOrder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.PositiveIntegerField()),
                ("numbers", models.TextField()),
                (
                    "fleet",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="fleet.fleet",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("fleet", "month"), name="order_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Turns",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("units", models.JSONField(default=dict)),
                (
                    "fleet",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="fleet.fleet",
                    ),
                ),
            ],
        ),
    ]
