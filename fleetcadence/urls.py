from django.urls import include, path

from fleetcadence import views

urlpatterns = [
    path("", views.home, name="home"),
    path("healthz", views.health, name="health"),
    path("", include("fleet.people.urls")),
    path("", include("fleet.urls")),
    path("", include("inspections.urls")),
    path("", include("analytics.urls")),
    path("", include("analytics.calculator.urls")),
    path("", include("analytics.charts.urls")),
    path("api/", include("fleetcadence.api_urls")),
]
