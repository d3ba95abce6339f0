from django.urls import path

from analytics.life.fit_api import FitLife

urlpatterns = [
    path("tools/fit/", FitLife.as_view()),
]
