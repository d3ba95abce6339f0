from django.urls import path

from analytics.life.fit_page import fit
from analytics.life.plan_page import plan

urlpatterns = [
    path("tools/fit/", fit, name="fit"),
    path("tools/plan/", plan, name="plan"),
]
