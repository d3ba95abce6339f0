from django.urls import path

from analytics.exports import api

urlpatterns = [
    path("fleets/<int:id>/exports/", api.FleetExports.as_view()),
    path("exports/", api.Exports.as_view()),
]
