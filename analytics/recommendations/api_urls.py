from django.urls import path

from analytics.recommendations import api, comparing_api, intervals_api

urlpatterns = [
    path("fleets/<int:id>/intervals/", intervals_api.IntervalList.as_view()),
    path("fleets/<int:id>/recommendations/", api.RecommendationList.as_view()),
    path("fleets/<int:id>/adaptive/", comparing_api.AdaptiveAdvice.as_view()),
    path("recommendations/<int:id>/", api.RecommendationDetail.as_view()),
    path("recommendations/<int:id>/approve/", api.Approve.as_view()),
    path("recommendations/<int:id>/decline/", api.Decline.as_view()),
]
