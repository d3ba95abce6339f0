from django.urls import path

from analytics.tools.checkout.api import BestCheckout
from analytics.tools.compliance.api import AssessCompliance
from analytics.tools.sample import api as sample
from analytics.tools.spot_checks import api as spot_checks

urlpatterns = [
    path("tools/sample/", sample.SampleProof.as_view()),
    path("tools/sample/size/", sample.SampleSize.as_view()),
    path("tools/sample/discovery-size/", sample.DiscoverySize.as_view()),
    path("tools/sample/double-plan/", sample.DoublePlan.as_view()),
    path("tools/checkout/", BestCheckout.as_view()),
    path("tools/compliance/", AssessCompliance.as_view()),
    path("fleets/<int:id>/spot-checks/", spot_checks.SpotCheckList.as_view()),
    path("fleets/<int:id>/spot-checks/sizes/", spot_checks.SpotCheckSizes.as_view()),
    path("spot-checks/<int:id>/", spot_checks.SpotCheckDetail.as_view()),
    path("spot-checks/<int:id>/result/", spot_checks.SpotCheckResult.as_view()),
]
