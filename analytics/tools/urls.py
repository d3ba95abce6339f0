from django.urls import path

from analytics.tools import views
from analytics.tools.sample.page import sample

urlpatterns = [
    path("tools/", views.index, name="tools"),
    path("tools/sample/", sample, name="sample"),
]
