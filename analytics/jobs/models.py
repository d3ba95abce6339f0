"""A study as a job, and the chunks of it that are waiting or done."""

import json

from django.db import models
from django.db.models import Q
from django.urls import reverse

from analytics.models.recommendations import Recommendation
from analytics.study import Json
from fleet.background.models import Leased
from fleet.models import Fleet, User
from fleet.models.fields import one_of

TITLE_LENGTH = 200


class JobState(models.TextChoices):
    QUEUED = "queued", "Waiting"
    RUNNING = "running", "Running"
    DONE = "done", "Done"
    FAILED = "failed", "Failed"
    CANCELLED = "cancelled", "Cancelled"


UNFINISHED = (JobState.QUEUED, JobState.RUNNING)


class Simulation(models.Model):
    kind = models.CharField(max_length=20)
    title = models.CharField(max_length=TITLE_LENGTH)
    parameters = models.JSONField()
    fleet = models.ForeignKey(
        Fleet, models.PROTECT, null=True, blank=True, related_name="simulations"
    )
    recommendation = models.ForeignKey(
        Recommendation, models.PROTECT, null=True, blank=True, related_name="simulations"
    )

    state = models.CharField(max_length=10, choices=JobState, default=JobState.QUEUED)
    chunks_total = models.PositiveIntegerField()
    chunks_done = models.PositiveIntegerField(default=0)
    # Text, since PostgreSQL's own JSON type reorders keys and rewrites numbers.
    result_json = models.TextField(blank=True)
    error = models.TextField(blank=True)

    created_by = models.ForeignKey(User, models.PROTECT, related_name="simulations")
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            one_of("state", JobState.values),
            models.CheckConstraint(
                condition=Q(state=JobState.DONE) ^ Q(result_json=""),
                name="simulation_done_has_result",
            ),
            models.CheckConstraint(
                condition=Q(chunks_done__lte=models.F("chunks_total")), name="simulation_progress"
            ),
        ]

    def __str__(self) -> str:
        """With its number, since two jobs may differ in nothing but their seeds."""
        return f"Job {self.pk}: {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("simulation", args=[self.pk])

    @property
    def result(self) -> Json | None:
        return json.loads(self.result_json) if self.result_json else None

    @property
    def progress(self) -> float:
        return self.chunks_done / self.chunks_total

    @property
    def is_finished(self) -> bool:
        return self.state not in UNFINISHED


class Chunk(Leased):
    """It exists only while its job is unfinished. `summary` is blank until it is done."""

    # The index of the last piece of work, which puts the others together. It sorts first.
    COMBINE = -1

    simulation = models.ForeignKey(Simulation, models.CASCADE, related_name="chunks")
    index = models.IntegerField()
    summary = models.TextField(blank=True)

    class Meta:
        # Across jobs too, so a short job does not wait for the end of a long one.
        ordering = ["index", "id"]
        constraints = [models.UniqueConstraint(fields=["simulation", "index"], name="chunk_once")]
        indexes = [
            models.Index(fields=["index", "id"], condition=Q(summary=""), name="chunk_waiting")
        ]

    def __str__(self) -> str:
        return f"Chunk {self.index}"
