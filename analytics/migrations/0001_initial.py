from django.db import migrations, models

import fleet.models.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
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
            ],
            options={
                "ordering": ["index", "id"],
            },
        ),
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
            ],
            options={
                "ordering": ["-id"],
            },
        ),
    ]
