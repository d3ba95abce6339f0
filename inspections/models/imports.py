from django.db import models

from fleet.models import Fleet, User


class Import(models.Model):
    """A file of past months, taken in whole."""

    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="imports")
    file_name = models.CharField(max_length=255)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    # Its rows count only while this is true, so one update publishes or undoes them all.
    live = models.BooleanField(default=True)

    def __str__(self) -> str:
        return self.file_name
