from django.urls import path

from analytics.views import calendar, dashboard, overview, recommendations

urlpatterns = [
    path("fleets/", dashboard.dashboard, name="dashboard"),
    path("fleets/<int:pk>/", overview.overview, name="fleet"),
    path("fleets/<int:pk>/reviews/", recommendations.reviews, name="recommendations"),
    path("fleets/<int:pk>/reviews/request/", recommendations.request_review, name="request-review"),
    path("fleets/<int:pk>/interval/", recommendations.set_interval, name="set-interval"),
    path("recommendations/<int:pk>/", recommendations.recommendation, name="recommendation"),
    path("calendar.ics", calendar.calendar, name="calendar"),
]
