from tests.routes.route import FLEET, Route

PAGES = {
    "fleet-report": ("viewer", "fleet", "GET"),
    "recommendation-report": ("viewer", "recommendation", "GET"),
}
ROUTES = [
    Route("GET", FLEET + "report/", "viewer"),
    Route("GET", "recommendations/{recommendation}/report/", "viewer"),
]
