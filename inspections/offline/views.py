"""What a phone needs to install the site, and to open it with no signal."""

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.http import require_safe


@login_not_required
@require_safe
def manifest(request: HttpRequest) -> JsonResponse:
    icons = [
        {"src": static(f"icon-{side}.png"), "sizes": f"{side}x{side}", "purpose": "any maskable"}
        for side in (192, 512)
    ]
    app = {
        "id": "/",
        "name": "Fleetcadence",
        "start_url": reverse("home"),
        "display": "standalone",
        "background_color": "#f4f6f6",
        "theme_color": "#0f6b6b",
        "icons": icons,
        "shortcuts": [{"name": "What is due", "url": reverse("due")}],
    }
    return JsonResponse(app, content_type="application/manifest+json")


@login_not_required
@require_safe
def service_worker(request: HttpRequest) -> HttpResponse:
    """From the root, since a worker controls only the paths below its own."""
    script = settings.ASSETS / "static" / "js" / "field" / "worker.js"
    return HttpResponse(script.read_bytes(), content_type="text/javascript")


@require_safe
def no_connection(request: HttpRequest) -> HttpResponse:
    return render(request, "offline/no_connection.html")
