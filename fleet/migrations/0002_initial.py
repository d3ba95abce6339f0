import django.db.models.deletion
import django.db.models.functions.text
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("fleet", "0001_initial"),
        ("inspections", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="unit",
            name="source",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="units",
                to="inspections.import",
            ),
        ),
        migrations.AddField(
            model_name="unitchange",
            name="created_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="unitchange",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="changes", to="fleet.unit"
            ),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("username"), name="user_name_unique"
            ),
        ),
        migrations.AddConstraint(
            model_name="group",
            constraint=models.UniqueConstraint(
                fields=("fleet", "cut_month", "number"), name="group_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="group",
            constraint=models.CheckConstraint(
                condition=models.Q(("number__gte", 1)), name="group_numbered"
            ),
        ),
        migrations.AddConstraint(
            model_name="group",
            constraint=models.CheckConstraint(
                condition=models.Q(("cut_month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")),
                name="group_cut_month_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="intervalchange",
            constraint=models.CheckConstraint(
                condition=models.Q(("effective_month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")),
                name="intervalchange_effective_month_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="intervalchange",
            constraint=models.UniqueConstraint(
                condition=models.Q(("cancelled_at", None)),
                fields=("fleet", "effective_month"),
                name="intervalchange_one_a_month",
            ),
        ),
        migrations.AddConstraint(
            model_name="intervalchange",
            constraint=models.CheckConstraint(
                condition=models.Q(("interval_months__range", (1, 240))),
                name="intervalchange_interval_months_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.CheckConstraint(
                condition=models.Q(("role__in", ["viewer", "staff", "manager"])),
                name="membership_role_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(
                condition=models.Q(("ended_at", None)),
                fields=("user", "fleet"),
                name="membership_one_role",
            ),
        ),
        migrations.AddConstraint(
            model_name="round",
            constraint=models.UniqueConstraint(fields=("fleet", "month"), name="round_once"),
        ),
        migrations.AddConstraint(
            model_name="round",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("inspected__lte", models.F("units")), ("by_unit", True), _connector="OR"
                ),
                name="round_within_fleet",
            ),
        ),
        migrations.AddConstraint(
            model_name="round",
            constraint=models.CheckConstraint(
                condition=models.Q(("stage__in", ["1", "2", "3", "4", "steady"])),
                name="round_stage_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="round",
            constraint=models.CheckConstraint(
                condition=models.Q(("month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")),
                name="round_month_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("effective_month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")),
                name="settingschange_effective_month_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.UniqueConstraint(
                condition=models.Q(("cancelled_at", None)),
                fields=("fleet", "effective_month"),
                name="settingschange_one_a_month",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("target__range", (1e-06, 0.5))),
                name="settingschange_target_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("confidence__range", (0.8, 0.999))),
                name="settingschange_confidence_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("ceiling_months__range", (1, 240))),
                name="settingschange_ceiling_months_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("allowance__range", (0.01, 1))),
                name="settingschange_allowance_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("method__in", ["formula", "exact"])),
                name="settingschange_method_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("trigger__in", ["calibrated", "published"])),
                name="settingschange_trigger_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="sizechange",
            constraint=models.CheckConstraint(
                condition=models.Q(("effective_month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")),
                name="sizechange_effective_month_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="sizechange",
            constraint=models.UniqueConstraint(
                condition=models.Q(("cancelled_at", None)),
                fields=("fleet", "effective_month"),
                name="sizechange_one_a_month",
            ),
        ),
        migrations.AddConstraint(
            model_name="sizechange",
            constraint=models.CheckConstraint(
                condition=models.Q(("units__range", (1, 10000000))), name="sizechange_units_valid"
            ),
        ),
        migrations.AddIndex(
            model_name="unit",
            index=models.Index(fields=["fleet", "position"], name="unit_order"),
        ),
        migrations.AddIndex(
            model_name="unit",
            index=models.Index(fields=["fleet", "waiting_since", "position"], name="unit_queue"),
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.CheckConstraint(
                condition=models.Q(("code", ""), _negated=True), name="unit_has_code"
            ),
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.CheckConstraint(
                condition=models.Q(("out_of_service__gte", models.F("in_service"))),
                name="unit_dates_in_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.UniqueConstraint(fields=("fleet", "code"), name="unit_once"),
        ),
    ]
