from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.toolbox import common, sample
from analytics.toolbox.sample import bounds, inspection, plans
from analytics.toolbox.sample.questions import usage_range
from analytics.toolbox_pages.shapes import answered, shape_of
from fleet import limits
from fleet.api.base import Endpoint
from fleet.api.fields import Number, Text, Whole
from fleet.api.shapes import Input


class Detecting(Input):
    detection = Number(inspection.DETECTION, default=1.0)


class Erring(Detecting):
    false_alarm = Number(inspection.FALSE_ALARM, default=0.0)


class Bounding(Erring):
    population = Whole(limits.UNITS, required=False, help_text="Without end, unless given.")
    confidence = Number(common.CONFIDENCE, default=limits.DEFAULT_CONFIDENCE)


class ProofQuery(Bounding):
    inspected = Whole(limits.SAMPLE)
    found = Whole(limits.COUNT)
    usage_from = Number(bounds.USAGE, required=False)
    usage_to = Number(bounds.USAGE, required=False)
    usage_measure = Text(required=False, allow_blank=True, help_text="Such as hours.")


class SizeQuery(Bounding):
    wanted_bound = Number(plans.WANTED_BOUND)
    found = Whole(limits.COUNT, default=0, help_text="Defects that the sample may hold.")


class DiscoveryQuery(Detecting):
    defective = Number(plans.DEFECTIVE)
    chance = Number(plans.CHANCE, default=plans.MCAIR_CHANCE)
    population = Whole(limits.UNITS, required=False, help_text="Without end, unless given.")


class DoublePlanQuery(Erring):
    reliability = Number(common.SHARE)
    first_sample = Whole(plans.STAGE, default=plans.USAF_FIRST)
    second_sample = Whole(plans.STAGE, default=plans.USAF_SECOND)


class SampleProof(Endpoint):
    queries = {"GET": ProofQuery}

    @extend_schema(operation_id="sample_proof", responses=shape_of(sample.Proof))
    def get(self, request: Request) -> Response:
        """What reliability does a sample show?"""
        take = self.query.pop
        usage = usage_range(
            take("usage_from", None), take("usage_to", None), take("usage_measure", "")
        )
        return answered(sample.sample_proof(**self.query, usage=usage))


class SampleSize(Endpoint):
    queries = {"GET": SizeQuery}

    @extend_schema(operation_id="sample_size", responses=shape_of(sample.SampleSize))
    def get(self, request: Request) -> Response:
        """How many units does it take to show a reliability?"""
        return answered(sample.sample_size(**self.query))


class DiscoverySize(Endpoint):
    queries = {"GET": DiscoveryQuery}

    @extend_schema(operation_id="sample_discovery_size", responses=shape_of(sample.DiscoverySize))
    def get(self, request: Request) -> Response:
        """How many units does it take to find at least one defect?"""
        return answered(sample.discovery_size(**self.query))


class DoublePlan(Endpoint):
    queries = {"GET": DoublePlanQuery}

    @extend_schema(operation_id="sample_double_plan", responses=shape_of(sample.DoublePlan))
    def get(self, request: Request) -> Response:
        """How often does a two-stage plan call for no action?"""
        return answered(sample.double_plan(**self.query))
