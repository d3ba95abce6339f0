"""“Test this”: both studies, on the figures of a fleet or of one of its recommendations."""

import math
from dataclasses import dataclass
from functools import cached_property

from django.db import transaction

from analytics.jobs import services
from analytics.jobs.kinds import kind_of
from analytics.jobs.models import JobState, Simulation
from analytics.models import Recommendation, State
from analytics.models.status import status_of
from analytics.simulation import bounds
from analytics.study import Json
from fleet.errors import ConflictError
from fleet.models import Fleet, User

# One seed, so that nobody can ask again until they like the answer. It also tells these jobs
# from others that are kept with the fleet.
SEED = 1_996_000_004
_LEAST_ROUNDS = 3


@dataclass(frozen=True)
class Trial:
    fleet: Fleet
    recommendation: Recommendation | None = None

    @cached_property
    def figures(self) -> Json | None:
        """The fleet as the policy study's parameters. None until its records show a rate."""
        fleet, row = self.fleet, self.recommendation
        if row:
            units, interval, settings = (
                row.evidence["units"],
                row.interval_months,
                row.evidence["settings"],
            )
            found: float | None = -math.expm1(-row.evidence["failure_rate"] * interval)
        elif status := status_of(fleet):
            units, interval, settings = fleet.units, fleet.interval_months, fleet.settings
            found, row = status.found_failed, status.pending
        else:
            return None
        if found is None:
            return None
        adopt = row.recommended_months if row else interval
        return {
            "units": units,
            "interval": interval,
            "found_failed": bounds.within(bounds.FOUND_FAILED, float(f"{found:.3g}")),
            "ceiling": settings["ceiling_months"],
            "adopt": None if adopt == interval else adopt,
            "years": max(bounds.DEFAULT_YEARS, _LEAST_ROUNDS * max(adopt, interval) // 12),
        } | {
            name: settings[name]
            for name in ("target", "confidence", "method", "trigger", "single_visit")
        }

    @cached_property
    def policy(self) -> Simulation | None:
        return self._latest("policy")

    @cached_property
    def validation(self) -> Simulation | None:
        return self._latest("validation") if self.policy else None

    @property
    def jobs(self) -> list[Simulation]:
        return [job for job in (self.policy, self.validation) if job]

    @property
    def is_running(self) -> bool:
        return not all(job.is_finished for job in self.jobs)

    @property
    def progress(self) -> float:
        return sum(job.progress for job in self.jobs) / max(len(self.jobs), 1)

    @cached_property
    def outcome(self) -> Json | None:
        return self.policy.result if self.policy else None

    @property
    def outdated(self) -> bool:
        """The verdict is about figures that have changed since."""
        if self.policy is None:
            return False
        if row := self.recommendation:
            return row.state == State.SUPERSEDED or row.rests_on_corrected_records
        return not all(map(self._is_current, self.jobs))

    @property
    def can_start(self) -> bool:
        """There are figures to test, and a test would not just repeat the last."""
        stands = self._stands(self.policy) and self._stands(self.validation)
        return self.figures is not None and not stands

    def start(self, by: User) -> "Trial":
        """Start whichever study has not been run on these very figures."""
        if self.figures is None:
            raise ConflictError("There is nothing to test yet: no records show a failure rate.")
        with transaction.atomic():
            # A second press waits here, and then finds the jobs of the first.
            User.objects.select_for_update(no_key=True).get(pk=by.pk)
            for kind, parameters in self._parameters.items():
                if not self._stands(self._latest(kind)):
                    services.submit(
                        by, kind, parameters, fleet=self.fleet, recommendation=self.recommendation
                    )
        return Trial(self.fleet, self.recommendation)

    @cached_property
    def _parameters(self) -> dict[str, Json]:
        if (figures := self.figures) is None:
            return {}
        months = (figures["adopt"] or figures["interval"]) + figures["single_visit"]
        limit = {name: figures[name] for name in ("units", "found_failed", "confidence", "method")}
        return {
            "validation": limit
            | {"ratio": months / figures["interval"], "nearby": True, "seed": SEED},
            "policy": figures | {"seed": SEED},
        }

    def _latest(self, kind: str) -> Simulation | None:
        jobs = self.fleet.simulations.filter(recommendation=self.recommendation)
        return jobs.filter(kind=kind, parameters__seed=SEED).first()

    def _is_current(self, job: Simulation) -> bool:
        wanted = self._parameters.get(job.kind)
        return bool(wanted and kind_of(job).study(wanted).parameters == job.parameters)

    def _stands(self, job: Simulation | None) -> bool:
        if job is None or job.state in (JobState.FAILED, JobState.CANCELLED):
            return False
        return self._is_current(job)
