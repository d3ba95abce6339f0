from django.urls import path

from inspections.offline import views

urlpatterns = [
    path("manifest.webmanifest", views.manifest, name="manifest"),
    path("worker.js", views.service_worker, name="service-worker"),
    path("offline/", views.no_connection, name="no-connection"),
]
