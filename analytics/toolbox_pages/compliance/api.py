from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.toolbox.common import CONFIDENCE
from analytics.toolbox.compliance import Compliance, RuleOfThumb, Side, assessment, requirement
from analytics.toolbox.compliance.typed import read_values
from analytics.toolbox_pages.shapes import answered, shape_of
from fleet.api.base import Endpoint
from fleet.api.fields import Choice, Number, Text, Whole
from fleet.api.shapes import Input


class ComplianceQuery(Input):
    values = Text(help_text="The results, with commas or spaces between them.")
    lower_limit = Number(assessment.VALUE, required=False)
    upper_limit = Number(assessment.VALUE, required=False)
    side = Choice(
        [(side, side) for side in Side], required=False, help_text="With no limit: which to find."
    )
    reliability = Number(assessment.RELIABILITY, required=False)
    confidence = Number(CONFIDENCE, required=False, help_text="0.95, unless set in another way.")
    evidence = Number(requirement.EVIDENCE, required=False, help_text="In place of confidence.")
    profit = Number(requirement.MONEY, required=False, help_text="With loss, in place of either.")
    loss = Number(requirement.MONEY, required=False)
    odds = Number(requirement.ODDS, required=False, help_text="In favour of a gain. 1 if absent.")
    method = Choice([(method, method) for method in RuleOfThumb], required=False)
    slope = Number(assessment.SLOPE, required=False)
    skewness = Number(assessment.SKEWNESS, required=False)
    score = Number(assessment.SCORE, required=False)
    seed = Whole(assessment.SEED, default=0)


class AssessCompliance(Endpoint):
    queries = {"GET": ComplianceQuery}

    @extend_schema(operation_id="assess_compliance", responses=shape_of(Compliance))
    def get(self, request: Request) -> Response:
        """Do a few test results show that a limit is met?"""
        values = read_values(self.query.pop("values"))
        return answered(assessment.assess_compliance(values, **self.query))
