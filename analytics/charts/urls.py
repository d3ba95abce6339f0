from importlib.metadata import version

from django.urls import path

from analytics.charts import views

# The version is in the address, so that a browser can keep the file until an upgrade.
urlpatterns = [path(f"charts/plotly-{version('plotly')}.js", views.plotly_js, name="plotly-js")]
