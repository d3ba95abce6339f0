from django.urls import path

from analytics.simulation_pages import api

urlpatterns = [
    path("fleets/<int:id>/test/", api.FleetTrial.as_view()),
    path("recommendations/<int:id>/test/", api.RecommendationTrial.as_view()),
]
