from django.urls import path

from analytics.exports import views

urlpatterns = [
    path("fleets/<int:pk>/exports/", views.of_fleet, name="exports"),
    path("exports/", views.of_fleets, name="export-fleets"),
]
