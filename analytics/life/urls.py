from django.urls import path

from analytics.life.fit_page import fit
from analytics.life.plan_page import plan
from analytics.life.wear_page import wear_out

urlpatterns = [
    path("tools/fit/", fit, name="fit"),
    path("tools/plan/", plan, name="plan"),
    path("fleets/<int:pk>/wear-out/", wear_out, name="wear-out"),
]
