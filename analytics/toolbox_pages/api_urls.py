from django.urls import path

from analytics.toolbox_pages.calculator import api as calculator
from analytics.toolbox_pages.checkout.api import BestCheckout
from analytics.toolbox_pages.compliance.api import AssessCompliance
from analytics.toolbox_pages.fit.api import FitLife
from analytics.toolbox_pages.sample import api as sample
from analytics.toolbox_pages.spot_checks import api as spot_checks
from analytics.toolbox_pages.wear_out.api import FleetWearOut

urlpatterns = [
    path("calculator/limit/", calculator.CalculateLimit.as_view()),
    path("calculator/interval/", calculator.CalculateInterval.as_view()),
    path("calculator/band/", calculator.CalculateBand.as_view()),
    path("tools/sample/", sample.SampleProof.as_view()),
    path("tools/sample/size/", sample.SampleSize.as_view()),
    path("tools/sample/discovery-size/", sample.DiscoverySize.as_view()),
    path("tools/sample/double-plan/", sample.DoublePlan.as_view()),
    path("tools/checkout/", BestCheckout.as_view()),
    path("tools/compliance/", AssessCompliance.as_view()),
    path("tools/fit/", FitLife.as_view()),
    path("fleets/<int:id>/wear-out/", FleetWearOut.as_view()),
    path("fleets/<int:id>/spot-checks/", spot_checks.SpotCheckList.as_view()),
    path("fleets/<int:id>/spot-checks/sizes/", spot_checks.SpotCheckSizes.as_view()),
    path("spot-checks/<int:id>/", spot_checks.SpotCheckDetail.as_view()),
    path("spot-checks/<int:id>/result/", spot_checks.SpotCheckResult.as_view()),
]
