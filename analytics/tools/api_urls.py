from django.urls import path

from analytics.tools.checkout.api import BestCheckout
from analytics.tools.compliance.api import AssessCompliance
from analytics.tools.sample import api as sample

urlpatterns = [
    path("tools/sample/", sample.SampleProof.as_view()),
    path("tools/sample/size/", sample.SampleSize.as_view()),
    path("tools/sample/discovery-size/", sample.DiscoverySize.as_view()),
    path("tools/sample/double-plan/", sample.DoublePlan.as_view()),
    path("tools/checkout/", BestCheckout.as_view()),
    path("tools/compliance/", AssessCompliance.as_view()),
]
