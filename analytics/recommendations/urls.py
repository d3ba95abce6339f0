from django.urls import path

from analytics.recommendations import views

urlpatterns = [
    path("fleets/<int:pk>/reviews/", views.reviews, name="recommendations"),
    path("fleets/<int:pk>/reviews/request/", views.request_review, name="request-review"),
    path("fleets/<int:pk>/interval/", views.set_interval, name="set-interval"),
    path("fleets/<int:pk>/adaptive/", views.switch_to_adaptive, name="switch-to-adaptive"),
    path("recommendations/<int:pk>/", views.recommendation, name="recommendation"),
]
