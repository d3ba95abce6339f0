import django.contrib.auth.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import fleet.models.fields
import fleet.models.people


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Presence",
            fields=[
                ("name", models.CharField(max_length=255, primary_key=True, serialize=False)),
                ("seen_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "email",
                    models.EmailField(blank=True, max_length=254, verbose_name="email address"),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="date joined"
                    ),
                ),
                ("full_name", models.CharField(blank=True, max_length=150)),
                ("reset_mailed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            options={
                "ordering": ["username"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("username"), name="user_name_unique"
                    )
                ],
            },
            managers=[
                ("objects", fleet.models.people.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                ("prefix", models.CharField(max_length=12)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("last_used_at", models.DateTimeField(blank=True, null=True)),
                ("revoked_at", models.DateTimeField(blank=True, null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Fleet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("target", models.FloatField(default=0.05)),
                ("confidence", models.FloatField(default=0.95)),
                (
                    "method",
                    models.CharField(
                        choices=[("formula", "The report’s formula"), ("exact", "Exact method")],
                        max_length=10,
                    ),
                ),
                (
                    "trigger",
                    models.CharField(
                        choices=[("calibrated", "Calibrated"), ("published", "As published")],
                        default="calibrated",
                        max_length=10,
                    ),
                ),
                ("ceiling_months", models.PositiveSmallIntegerField(default=60)),
                ("single_visit", models.BooleanField(default=False)),
                ("allowance", models.FloatField(default=0.16666666666666666)),
                ("name", models.CharField(max_length=120)),
                ("start_month", fleet.models.fields.MonthField()),
                ("established", models.BooleanField(default=False)),
                ("roster_from", fleet.models.fields.MonthField(blank=True, null=True)),
                ("time_zone", models.CharField(default="UTC", max_length=64)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("archived_at", models.DateTimeField(blank=True, null=True)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("stale_from", models.DateTimeField(blank=True, db_index=True, null=True)),
                ("open_month", fleet.models.fields.MonthField()),
                ("units", models.PositiveIntegerField()),
                ("interval_months", models.PositiveSmallIntegerField()),
                ("work_rank", models.PositiveSmallIntegerField(default=0)),
            ],
            options={
                "ordering": ["name", "id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("target__range", (1e-06, 0.5))),
                        name="fleet_target_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("confidence__range", (0.8, 0.999))),
                        name="fleet_confidence_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("ceiling_months__range", (1, 240))),
                        name="fleet_ceiling_months_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("allowance__range", (0.01, 1))),
                        name="fleet_allowance_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("method__in", ["formula", "exact"])),
                        name="fleet_method_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("trigger__in", ["calibrated", "published"])),
                        name="fleet_trigger_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("units__range", (1, 10000000))),
                        name="fleet_units_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("interval_months__range", (1, 240))),
                        name="fleet_interval_months_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("start_month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")),
                        name="fleet_start_month_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("roster_from__gte", models.F("start_month"))),
                        name="fleet_roster_within_history",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("name", ""), _negated=True), name="fleet_has_name"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Group",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("cut_month", fleet.models.fields.MonthField()),
                ("number", models.PositiveSmallIntegerField()),
                ("size", models.PositiveIntegerField()),
                ("first_position", models.PositiveIntegerField()),
                ("last_position", models.PositiveIntegerField()),
                (
                    "fleet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="groups",
                        to="fleet.fleet",
                    ),
                ),
            ],
            options={
                "ordering": ["cut_month", "number"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("fleet", "cut_month", "number"), name="group_once"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("number__gte", 1)), name="group_numbered"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("cut_month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")),
                        name="group_cut_month_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="IntervalChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_month", fleet.models.fields.MonthField()),
                ("reason", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("cancelled_at", models.DateTimeField(blank=True, null=True)),
                ("revision", models.PositiveIntegerField()),
                ("interval_months", models.PositiveSmallIntegerField()),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "fleet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="interval_changes",
                        to="fleet.fleet",
                    ),
                ),
            ],
            options={
                "ordering": ["-effective_month", "-id"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("effective_month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")
                        ),
                        name="intervalchange_effective_month_valid",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("cancelled_at", None)),
                        fields=("fleet", "effective_month"),
                        name="intervalchange_one_a_month",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("interval_months__range", (1, 240))),
                        name="intervalchange_interval_months_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[("viewer", "Viewer"), ("staff", "Staff"), ("manager", "Manager")],
                        max_length=10,
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("ended_at", models.DateTimeField(blank=True, null=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "ended_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "fleet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to="fleet.fleet",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["user__username"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("role__in", ["viewer", "staff", "manager"])),
                        name="membership_role_valid",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("ended_at", None)),
                        fields=("user", "fleet"),
                        name="membership_one_role",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Round",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", fleet.models.fields.MonthField()),
                ("units", models.PositiveIntegerField()),
                ("interval_months", models.PositiveSmallIntegerField()),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("1", "Stage 1: first round"),
                            ("2", "Stage 2: gathering evidence"),
                            ("3", "Stage 3: phasing in"),
                            ("4", "Stage 4: settling"),
                            ("steady", "Steady"),
                        ],
                        max_length=6,
                    ),
                ),
                ("cut_month", fleet.models.fields.MonthField()),
                ("group_number", models.PositiveSmallIntegerField()),
                ("due", models.PositiveIntegerField()),
                ("late", models.PositiveIntegerField()),
                ("inspected", models.PositiveIntegerField()),
                ("failed", models.PositiveIntegerField(blank=True, null=True)),
                ("remaining", models.PositiveIntegerField()),
                ("usable", models.BooleanField()),
                ("closed", models.BooleanField()),
                ("by_unit", models.BooleanField(default=False)),
                ("first_looks", models.PositiveIntegerField(default=0)),
                ("repair_checks", models.PositiveIntegerField(default=0)),
                ("still_late", models.PositiveIntegerField(default=0)),
                (
                    "fleet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="rounds",
                        to="fleet.fleet",
                    ),
                ),
            ],
            options={
                "ordering": ["-month"],
                "constraints": [
                    models.UniqueConstraint(fields=("fleet", "month"), name="round_once"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("inspected__lte", models.F("units")),
                            ("by_unit", True),
                            _connector="OR",
                        ),
                        name="round_within_fleet",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("stage__in", ["1", "2", "3", "4", "steady"])),
                        name="round_stage_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")),
                        name="round_month_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="SettingsChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("target", models.FloatField(default=0.05)),
                ("confidence", models.FloatField(default=0.95)),
                (
                    "method",
                    models.CharField(
                        choices=[("formula", "The report’s formula"), ("exact", "Exact method")],
                        max_length=10,
                    ),
                ),
                (
                    "trigger",
                    models.CharField(
                        choices=[("calibrated", "Calibrated"), ("published", "As published")],
                        default="calibrated",
                        max_length=10,
                    ),
                ),
                ("ceiling_months", models.PositiveSmallIntegerField(default=60)),
                ("single_visit", models.BooleanField(default=False)),
                ("allowance", models.FloatField(default=0.16666666666666666)),
                ("effective_month", fleet.models.fields.MonthField()),
                ("reason", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("cancelled_at", models.DateTimeField(blank=True, null=True)),
                ("revision", models.PositiveIntegerField()),
                ("runs_review", models.BooleanField(default=False)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "fleet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="settings_changes",
                        to="fleet.fleet",
                    ),
                ),
            ],
            options={
                "ordering": ["-effective_month", "-id"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("effective_month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")
                        ),
                        name="settingschange_effective_month_valid",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("cancelled_at", None)),
                        fields=("fleet", "effective_month"),
                        name="settingschange_one_a_month",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("target__range", (1e-06, 0.5))),
                        name="settingschange_target_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("confidence__range", (0.8, 0.999))),
                        name="settingschange_confidence_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("ceiling_months__range", (1, 240))),
                        name="settingschange_ceiling_months_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("allowance__range", (0.01, 1))),
                        name="settingschange_allowance_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("method__in", ["formula", "exact"])),
                        name="settingschange_method_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("trigger__in", ["calibrated", "published"])),
                        name="settingschange_trigger_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="SizeChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("effective_month", fleet.models.fields.MonthField()),
                ("reason", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("cancelled_at", models.DateTimeField(blank=True, null=True)),
                ("revision", models.PositiveIntegerField()),
                ("units", models.PositiveIntegerField()),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "fleet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="size_changes",
                        to="fleet.fleet",
                    ),
                ),
            ],
            options={
                "ordering": ["-effective_month", "-id"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("effective_month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")
                        ),
                        name="sizechange_effective_month_valid",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("cancelled_at", None)),
                        fields=("fleet", "effective_month"),
                        name="sizechange_one_a_month",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("units__range", (1, 10000000))),
                        name="sizechange_units_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Unit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=200)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("location", models.CharField(blank=True, max_length=200)),
                ("in_service", models.DateField(blank=True, null=True)),
                ("out_of_service", models.DateField(blank=True, null=True)),
                ("position", models.BigIntegerField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("waiting_since", models.PositiveIntegerField(default=0)),
                ("last_inspected", models.DateField(blank=True, null=True)),
                ("inspected", models.PositiveIntegerField(default=0)),
                ("failed", models.PositiveIntegerField(default=0)),
                ("waited_days", models.PositiveIntegerField(default=0)),
                ("revision", models.PositiveIntegerField(default=0)),
                (
                    "created_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "fleet",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="roster",
                        to="fleet.fleet",
                    ),
                ),
            ],
            options={
                "ordering": ["position", "id"],
                "indexes": [
                    models.Index(fields=["fleet", "position"], name="unit_order"),
                    models.Index(fields=["fleet", "waiting_since", "position"], name="unit_queue"),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("code", ""), _negated=True), name="unit_has_code"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("out_of_service__gte", models.F("in_service"))),
                        name="unit_dates_in_order",
                    ),
                    models.UniqueConstraint(fields=("fleet", "code"), name="unit_once"),
                ],
            },
        ),
        migrations.CreateModel(
            name="UnitChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("code", models.CharField(max_length=200)),
                ("name", models.CharField(blank=True, max_length=200)),
                ("location", models.CharField(blank=True, max_length=200)),
                ("in_service", models.DateField(blank=True, null=True)),
                ("out_of_service", models.DateField(blank=True, null=True)),
                ("reason", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="changes",
                        to="fleet.unit",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
    ]
