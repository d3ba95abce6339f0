from tests.routes.route import FLEET, Route

RECOMMENDATION = "recommendations/{recommendation}/"

PAGES = {
    "validation-new": ("signed in", "", "GET POST"),
    "policy-new": ("signed in", "", "GET POST"),
    "fleet-test": ("manager", "fleet", "POST"),
    "fleet-verdict": ("viewer", "fleet", "GET"),
    "recommendation-test": ("manager", "recommendation", "POST"),
    "recommendation-verdict": ("viewer", "recommendation", "GET"),
}
ROUTES = [
    Route("GET", FLEET + "test/", "viewer"),
    Route("POST", FLEET + "test/", "manager", 201),
    Route("GET", RECOMMENDATION + "test/", "viewer"),
    Route("POST", RECOMMENDATION + "test/", "manager", 201),
]
