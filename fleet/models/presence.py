from django.db import models


class Presence(models.Model):
    """When a worker, or the tick, was last known to be running."""

    name = models.CharField(max_length=255, primary_key=True)
    seen_at = models.DateTimeField()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name
