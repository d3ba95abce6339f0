from django.urls import path

from analytics.life.fit_api import FitLife
from analytics.life.wear_api import FleetWearOut

urlpatterns = [
    path("tools/fit/", FitLife.as_view()),
    path("fleets/<int:id>/wear-out/", FleetWearOut.as_view()),
]
