from django.urls import path

from analytics.toolbox_pages import index
from analytics.toolbox_pages.calculator.page import calculator
from analytics.toolbox_pages.checkout.page import checkout
from analytics.toolbox_pages.compliance.page import compliance
from analytics.toolbox_pages.fit.page import fit
from analytics.toolbox_pages.plan.page import plan
from analytics.toolbox_pages.sample.page import sample
from analytics.toolbox_pages.spot_checks.views import spot_check, spot_checks
from analytics.toolbox_pages.wear_out.page import wear_out

urlpatterns = [
    path("tools/", index.index, name="tools"),
    path("calculator/", calculator, name="calculator"),
    path("tools/sample/", sample, name="sample"),
    path("tools/checkout/", checkout, name="checkout"),
    path("tools/compliance/", compliance, name="compliance"),
    path("tools/fit/", fit, name="fit"),
    path("tools/plan/", plan, name="plan"),
    path("fleets/<int:pk>/wear-out/", wear_out, name="wear-out"),
    path("fleets/<int:pk>/spot-checks/", spot_checks, name="spot-checks"),
    path("spot-checks/<int:pk>/", spot_check, name="spot-check"),
]
