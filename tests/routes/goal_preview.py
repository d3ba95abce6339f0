from tests.routes.route import FLEET, Route

ROUTES = [
    Route("GET", "calculator/goal/?units=8&interval_months=12", "anyone"),
    Route("GET", FLEET + "settings/preview/?target=0.03", "viewer"),
]
PAGES = {
    "goal-preview": ("signed in", "", "GET"),
    "settings-preview": ("manager", "fleet", "GET"),
}
