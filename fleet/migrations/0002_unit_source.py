import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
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
    ]
