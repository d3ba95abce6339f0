from django.urls import path

from analytics.reports import api

urlpatterns = [
    path("fleets/<int:id>/report/", api.FleetReport.as_view()),
    path("recommendations/<int:id>/report/", api.RecommendationReport.as_view()),
]
