from django.urls import path

from inspections.imports import views

urlpatterns = [path("fleets/<int:pk>/import/", views.upload, name="import")]
