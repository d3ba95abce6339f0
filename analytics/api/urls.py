from django.urls import path

from analytics.api import calculator, intervals, outliers, recommendations, status

urlpatterns = [
    path("statuses/", status.StatusList.as_view()),
    path("fleets/<int:id>/status/", status.FleetStanding.as_view()),
    path("fleets/<int:id>/outliers/", outliers.FleetOutliers.as_view()),
    path("fleets/<int:id>/intervals/", intervals.IntervalList.as_view()),
    path("fleets/<int:id>/recommendations/", recommendations.RecommendationList.as_view()),
    path("recommendations/<int:id>/", recommendations.RecommendationDetail.as_view()),
    path("recommendations/<int:id>/approve/", recommendations.Approve.as_view()),
    path("recommendations/<int:id>/decline/", recommendations.Decline.as_view()),
    path("calculator/limit/", calculator.CalculateLimit.as_view()),
    path("calculator/interval/", calculator.CalculateInterval.as_view()),
    path("calculator/band/", calculator.CalculateBand.as_view()),
]
