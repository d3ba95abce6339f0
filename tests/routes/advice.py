from tests.routes.route import FLEET, Route

ROUTES = [
    Route("GET", FLEET + "adaptive/", "viewer"),
    Route("POST", FLEET + "adaptive/", "manager"),
]

PAGES = {"switch-to-adaptive": ("manager", "fleet", "POST")}
