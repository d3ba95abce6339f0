import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import fleet.models.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("fleet", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Decision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("previous_months", models.PositiveSmallIntegerField()),
                ("advised_months", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("interval_months", models.PositiveSmallIntegerField()),
                ("effective_month", fleet.models.fields.MonthField(blank=True, null=True)),
                ("reason", models.TextField(blank=True)),
                ("revision", models.PositiveIntegerField()),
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
                    "fleet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="decisions",
                        to="fleet.fleet",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("interval_months__range", (1, 240))),
                        name="decision_interval_months_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("reason", ""), _negated=True),
                            ("interval_months__lte", models.F("advised_months")),
                            _connector="OR",
                        ),
                        name="decision_against_advice_has_reason",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Recommendation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("first", "First calculation"),
                            ("emergency", "Emergency update"),
                            ("follow-up", "Follow-up update"),
                            ("regular", "Regular update"),
                            ("requested", "Requested review"),
                        ],
                        max_length=10,
                    ),
                ),
                ("month", fleet.models.fields.MonthField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("pending", "Waiting for a decision"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("superseded", "Superseded"),
                            ("no-change", "No change needed"),
                        ],
                        max_length=10,
                    ),
                ),
                ("interval_months", models.PositiveSmallIntegerField()),
                ("inspected", models.PositiveBigIntegerField()),
                ("failed", models.PositiveBigIntegerField()),
                ("indicated_months", models.FloatField()),
                ("recommended_months", models.PositiveSmallIntegerField()),
                ("evidence", models.JSONField()),
                ("rests_on_corrected_records", models.BooleanField(default=False)),
                ("revision", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("withdrawn_at", models.DateTimeField(blank=True, null=True)),
                (
                    "beside",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="analytics.recommendation",
                    ),
                ),
                (
                    "corrects",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="analytics.recommendation",
                    ),
                ),
                (
                    "fleet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="recommendations",
                        to="fleet.fleet",
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-month", "-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("month__regex", "^[0-9]{4}-(0[1-9]|1[0-2])$")),
                        name="recommendation_month_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "kind__in",
                                ["first", "emergency", "follow-up", "regular", "requested"],
                            )
                        ),
                        name="recommendation_kind_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "state__in",
                                ["pending", "approved", "declined", "superseded", "no-change"],
                            )
                        ),
                        name="recommendation_state_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("interval_months__range", (1, 240))),
                        name="recommendation_interval_months_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("recommended_months__range", (1, 240))),
                        name="recommendation_recommended_months_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("failed__lte", models.F("inspected")), ("indicated_months__gte", 0)
                        ),
                        name="recommendation_figures_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("withdrawn_at", None), ("state", "superseded"), _connector="OR"
                        ),
                        name="recommendation_withdrawn_is_superseded",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("state", "pending")),
                        fields=("fleet",),
                        name="recommendation_one_pending",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="FleetStatus",
            fields=[
                (
                    "fleet",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="status",
                        serialize=False,
                        to="fleet.fleet",
                    ),
                ),
                ("revision", models.PositiveIntegerField()),
                (
                    "attention",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (1, "Emergency"),
                            (2, "Decision needed"),
                            (3, "Longer than recommended"),
                            (4, "Over the goal"),
                            (5, "Failures are up"),
                            (6, "Rounds are late"),
                            (9, "Nothing needed"),
                        ]
                    ),
                ),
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
                ("stage_remaining", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "next_review_kind",
                    models.CharField(
                        choices=[
                            ("first", "First calculation"),
                            ("emergency", "Emergency update"),
                            ("follow-up", "Follow-up update"),
                            ("regular", "Regular update"),
                            ("requested", "Requested review"),
                        ],
                        max_length=10,
                    ),
                ),
                ("next_review_month", fleet.models.fields.MonthField(blank=True, null=True)),
                ("inspections_needed", models.PositiveIntegerField(blank=True, null=True)),
                ("expected_failed", models.FloatField(blank=True, null=True)),
                ("upper_limit", models.FloatField(blank=True, null=True)),
                ("found_failed", models.FloatField(blank=True, null=True)),
                ("band_low", models.FloatField(blank=True, null=True)),
                ("band_high", models.FloatField(blank=True, null=True)),
                (
                    "band_position",
                    models.CharField(
                        blank=True,
                        choices=[("above", "Above"), ("within", "Within"), ("below", "Below")],
                        max_length=6,
                    ),
                ),
                ("over_target", models.BooleanField(default=False)),
                ("failures_up", models.BooleanField(default=False)),
                (
                    "standing_warning",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="analytics.decision",
                    ),
                ),
                (
                    "emergency",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="analytics.recommendation",
                    ),
                ),
                (
                    "latest",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="analytics.recommendation",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="decision",
            name="recommendation",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="decision",
                to="analytics.recommendation",
            ),
        ),
        migrations.CreateModel(
            name="Simulation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=20)),
                ("title", models.CharField(max_length=200)),
                ("parameters", models.JSONField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("chunks_total", models.PositiveIntegerField()),
                ("chunks_done", models.PositiveIntegerField(default=0)),
                ("result_json", models.TextField(blank=True)),
                ("error", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="simulations",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "fleet",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="simulations",
                        to="fleet.fleet",
                    ),
                ),
                (
                    "recommendation",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="simulations",
                        to="analytics.recommendation",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("state__in", ["queued", "running", "done", "failed", "cancelled"])
                        ),
                        name="simulation_state_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("state", "done"), ("result_json", ""), _connector="XOR"
                        ),
                        name="simulation_done_has_result",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("chunks_done__lte", models.F("chunks_total"))),
                        name="simulation_progress",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Chunk",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("lease_token", models.CharField(blank=True, max_length=32)),
                ("lease_until", models.DateTimeField(blank=True, null=True)),
                ("index", models.IntegerField()),
                ("summary", models.TextField(blank=True)),
                (
                    "simulation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="chunks",
                        to="analytics.simulation",
                    ),
                ),
            ],
            options={
                "ordering": ["index", "id"],
                "indexes": [
                    models.Index(
                        condition=models.Q(("summary", "")),
                        fields=["index", "id"],
                        name="chunk_waiting",
                    )
                ],
                "constraints": [
                    models.UniqueConstraint(fields=("simulation", "index"), name="chunk_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="SpotCheck",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField()),
                ("population", models.PositiveIntegerField()),
                ("target", models.FloatField()),
                ("confidence", models.FloatField()),
                ("tolerated", models.PositiveIntegerField()),
                ("size", models.PositiveIntegerField()),
                ("from_roster", models.BooleanField()),
                ("drawn", models.JSONField()),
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
                    "fleet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="spot_checks",
                        to="fleet.fleet",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("target__range", (1e-06, 0.5))),
                        name="spotcheck_target_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("confidence__range", (0.8, 0.999))),
                        name="spotcheck_confidence_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("size__lte", models.F("population")),
                            ("tolerated__lt", models.F("size")),
                        ),
                        name="spot_check_size_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="SpotResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("inspected", models.PositiveIntegerField()),
                ("failed", models.PositiveIntegerField()),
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
                    "spot_check",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="analytics.spotcheck",
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("failed__lte", models.F("inspected")), ("inspected__gte", 1)
                        ),
                        name="spot_result_counts_valid",
                    )
                ],
            },
        ),
    ]
