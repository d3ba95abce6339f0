from django.urls import path

from analytics.jobs import views

urlpatterns = [
    path("simulations/", views.simulations, name="simulations"),
    path("simulations/<int:pk>/", views.simulation, name="simulation"),
    path("simulations/<int:pk>/progress/", views.progress, name="simulation-progress"),
    path("simulations/<int:pk>/cancel/", views.cancel, name="simulation-cancel"),
    path("simulations/<int:pk>/again/", views.run_again, name="simulation-again"),
    path("simulations/<int:pk>/result.<file_type>", views.download, name="simulation-download"),
]
