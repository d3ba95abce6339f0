from django.contrib.auth import views
from django.urls import path

urlpatterns = [
    path(
        "sign-in/",
        views.LoginView.as_view(
            template_name="form_page.html", extra_context={"submit": "Sign in"}
        ),
        name="sign-in",
    ),
    path("account/", views.LogoutView.as_view(), name="account"),
    path("people/", views.LogoutView.as_view(), name="people"),
]
