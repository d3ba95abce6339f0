from django.urls import path

from analytics.goal_preview.views import goal_preview

urlpatterns = [
    path("fleets/new/preview/", goal_preview, name="goal-preview"),
    path("fleets/<int:pk>/settings/preview/", goal_preview, name="settings-preview"),
]
