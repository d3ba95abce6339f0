from django.db import models


class Leased(models.Model):
    """A row of work, which one worker at a time holds until `lease_until`."""

    attempts = models.PositiveSmallIntegerField(default=0)
    lease_token = models.CharField(max_length=32, blank=True)
    lease_until = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True
