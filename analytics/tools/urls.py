from django.urls import path

from analytics.tools import views
from analytics.tools.checkout.page import checkout
from analytics.tools.compliance.page import compliance
from analytics.tools.sample.page import sample
from analytics.tools.spot_checks.views import spot_check, spot_checks

urlpatterns = [
    path("tools/", views.index, name="tools"),
    path("tools/sample/", sample, name="sample"),
    path("tools/checkout/", checkout, name="checkout"),
    path("tools/compliance/", compliance, name="compliance"),
    path("fleets/<int:pk>/spot-checks/", spot_checks, name="spot-checks"),
    path("spot-checks/<int:pk>/", spot_check, name="spot-check"),
]
