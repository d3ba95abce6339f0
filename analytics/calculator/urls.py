from django.urls import path

from analytics.calculator import views

urlpatterns = [path("calculator/", views.calculator, name="calculator")]
