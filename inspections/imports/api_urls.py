from django.urls import path

from inspections.imports import api

urlpatterns = [path("fleets/<int:id>/imports/", api.ImportFile.as_view())]
