"""Random samples of a fleet, kept whether or not they passed."""

from functools import cached_property

from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from fleet import limits
from fleet.models import Fleet, User
from fleet.models.fields import within


class SpotCheck(models.Model):
    """A draw, with the fleet's size and goal on that day.

    `drawn` holds each unit's `code`, `name` and `location`. With no roster, a code is the unit's
    place in the owner's own list.
    """

    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="spot_checks")
    date = models.DateField()
    population = models.PositiveIntegerField()
    target = models.FloatField()
    confidence = models.FloatField()
    tolerated = models.PositiveIntegerField()
    size = models.PositiveIntegerField()
    from_roster = models.BooleanField()
    drawn = models.JSONField()
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            within("target", limits.TARGET),
            within("confidence", limits.CONFIDENCE),
            models.CheckConstraint(
                condition=Q(tolerated__lt=F("size"), size__lte=F("population")),
                name="spot_check_size_valid",
            ),
        ]

    def __str__(self) -> str:
        return f"Spot check of {self.date.day} {self.date:%B %Y}"

    def get_absolute_url(self) -> str:
        return reverse("spot-check", args=[self.pk])

    @cached_property
    def result(self) -> "SpotResult | None":
        return next(iter(self.results.all()), None)


class SpotResult(models.Model):
    """What a spot check found. A correction is a new row, and the latest one stands."""

    spot_check = models.ForeignKey(SpotCheck, models.PROTECT, related_name="results")
    inspected = models.PositiveIntegerField()
    failed = models.PositiveIntegerField()
    reason = models.TextField(blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(failed__lte=F("inspected"), inspected__gte=1),
                name="spot_result_counts_valid",
            )
        ]

    def __str__(self) -> str:
        return f"{self.failed:,} failed among {self.inspected:,}"
