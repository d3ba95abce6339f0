from django.urls import path

from analytics.reports import views

urlpatterns = [
    path("fleets/<int:pk>/report.pdf", views.of_fleet, name="fleet-report"),
    path(
        "recommendations/<int:pk>/report.pdf", views.of_recommendation, name="recommendation-report"
    ),
]
