from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.toolbox.checkout import Checkout, best_checkout, optimum
from analytics.toolbox.common import SHARE
from analytics.toolbox_pages.shapes import answered, shape_of
from fleet.api.base import Endpoint
from fleet.api.fields import Number
from fleet.api.shapes import Input


class CheckoutQuery(Input):
    damage = Number(SHARE, help_text="The chance that a check breaks the part, q.")
    downtime = Number(optimum.TIME, help_text="The time to check it and put it right, R.")
    hazard = Number(optimum.HAZARD, required=False, help_text="p, in survival exp(−p·t^(m+1)).")
    power = Number(optimum.POWER, required=False, help_text="m. It is 1 unless given.")
    scale = Number(optimum.TIME, required=False, help_text="Weibull, in place of the hazard.")
    shape = Number(optimum.SHAPE, required=False, help_text="1 or more, in place of the power.")


class BestCheckout(Endpoint):
    queries = {"GET": CheckoutQuery}

    @extend_schema(operation_id="best_checkout", responses=shape_of(Checkout))
    def get(self, request: Request) -> Response:
        """How often should a part that wears be checked?"""
        return answered(best_checkout(**self.query))
