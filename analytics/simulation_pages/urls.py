from django.urls import path

from analytics.simulation_pages import views

urlpatterns = [
    path("simulations/validation/", views.new_validation, name="validation-new"),
    path("simulations/policy/", views.new_policy, name="policy-new"),
]
for subject in "fleet", "recommendation":
    about = {"of_fleet": subject == "fleet"}
    urlpatterns += [
        path(f"{subject}s/<int:pk>/test/", views.start_trial, about, name=f"{subject}-test"),
        path(f"{subject}s/<int:pk>/verdict/", views.verdict, about, name=f"{subject}-verdict"),
    ]
