from django.urls import path

from analytics.dashboard import outliers_api, status_api

urlpatterns = [
    path("statuses/", status_api.StatusList.as_view()),
    path("fleets/<int:id>/status/", status_api.FleetStanding.as_view()),
    path("fleets/<int:id>/outliers/", outliers_api.FleetOutliers.as_view()),
]
