from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("fleet", "0007_unit_sets"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="fleet",
            name="fleet_confidence_valid",
        ),
        migrations.RemoveConstraint(
            model_name="fleet",
            name="fleet_method_valid",
        ),
        migrations.RemoveConstraint(
            model_name="settingschange",
            name="settingschange_confidence_valid",
        ),
        migrations.RemoveConstraint(
            model_name="settingschange",
            name="settingschange_method_valid",
        ),
        migrations.AddField(
            model_name="fleet",
            name="coverage",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="fleet",
            name="failure_rate",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="fleet",
            name="goal",
            field=models.CharField(
                choices=[
                    ("share", "Failed at any one time"),
                    ("average", "Time that a unit is failed"),
                    ("found", "Found failed at inspection"),
                ],
                default="share",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="fleet",
            name="overhaul_months",
            field=models.PositiveSmallIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="fleet",
            name="starting_rate",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="settingschange",
            name="coverage",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="settingschange",
            name="goal",
            field=models.CharField(
                choices=[
                    ("share", "Failed at any one time"),
                    ("average", "Time that a unit is failed"),
                    ("found", "Found failed at inspection"),
                ],
                default="share",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="settingschange",
            name="overhaul_months",
            field=models.PositiveSmallIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="settingschange",
            name="starting_rate",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AlterField(
            model_name="fleet",
            name="method",
            field=models.CharField(
                choices=[
                    ("formula", "The FRA report’s formula"),
                    ("exact", "Exact method"),
                    ("adaptive", "Adaptive method"),
                ],
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="settingschange",
            name="method",
            field=models.CharField(
                choices=[
                    ("formula", "The FRA report’s formula"),
                    ("exact", "Exact method"),
                    ("adaptive", "Adaptive method"),
                ],
                max_length=10,
            ),
        ),
        migrations.AddConstraint(
            model_name="fleet",
            constraint=models.CheckConstraint(
                condition=models.Q(("confidence__range", (0.5, 0.999))),
                name="fleet_confidence_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="fleet",
            constraint=models.CheckConstraint(
                condition=models.Q(("method__in", ["formula", "exact", "adaptive"])),
                name="fleet_method_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="fleet",
            constraint=models.CheckConstraint(
                condition=models.Q(("goal__in", ["share", "average", "found"])),
                name="fleet_goal_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="fleet",
            constraint=models.CheckConstraint(
                condition=models.Q(("starting_rate__range", (1e-12, 1000))),
                name="fleet_starting_rate_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="fleet",
            constraint=models.CheckConstraint(
                condition=models.Q(("coverage__range", (0.01, 1))), name="fleet_coverage_valid"
            ),
        ),
        migrations.AddConstraint(
            model_name="fleet",
            constraint=models.CheckConstraint(
                condition=models.Q(("overhaul_months__range", (1, 1200))),
                name="fleet_overhaul_months_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="fleet",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("goal", "share"), _negated=True),
                    ("confidence__gte", 0.8),
                    _connector="OR",
                ),
                name="fleet_confidence_suits_goal",
            ),
        ),
        migrations.AddConstraint(
            model_name="fleet",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("method", "adaptive"), ("trigger", "calibrated")),
                    models.Q(
                        models.Q(("method", "adaptive"), _negated=True),
                        ("goal", "share"),
                        ("starting_rate", None),
                    ),
                    _connector="OR",
                ),
                name="fleet_choices_suit_method",
            ),
        ),
        migrations.AddConstraint(
            model_name="fleet",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("coverage", None), ("overhaul_months", None)),
                    models.Q(
                        ("coverage__isnull", False),
                        ("goal", "average"),
                        models.Q(
                            ("coverage", 1), ("overhaul_months__isnull", False), _connector="OR"
                        ),
                    ),
                    _connector="OR",
                ),
                name="fleet_coverage_is_complete",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("confidence__range", (0.5, 0.999))),
                name="settingschange_confidence_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("method__in", ["formula", "exact", "adaptive"])),
                name="settingschange_method_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("goal__in", ["share", "average", "found"])),
                name="settingschange_goal_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("starting_rate__range", (1e-12, 1000))),
                name="settingschange_starting_rate_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("coverage__range", (0.01, 1))),
                name="settingschange_coverage_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(("overhaul_months__range", (1, 1200))),
                name="settingschange_overhaul_months_valid",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("goal", "share"), _negated=True),
                    ("confidence__gte", 0.8),
                    _connector="OR",
                ),
                name="settingschange_confidence_suits_goal",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("method", "adaptive"), ("trigger", "calibrated")),
                    models.Q(
                        models.Q(("method", "adaptive"), _negated=True),
                        ("goal", "share"),
                        ("starting_rate", None),
                    ),
                    _connector="OR",
                ),
                name="settingschange_choices_suit_method",
            ),
        ),
        migrations.AddConstraint(
            model_name="settingschange",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("coverage", None), ("overhaul_months", None)),
                    models.Q(
                        ("coverage__isnull", False),
                        ("goal", "average"),
                        models.Q(
                            ("coverage", 1), ("overhaul_months__isnull", False), _connector="OR"
                        ),
                    ),
                    _connector="OR",
                ),
                name="settingschange_coverage_is_complete",
            ),
        ),
    ]
