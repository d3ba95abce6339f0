from tests.routes.route import FLEET, Route

ROUTES = [
    Route("POST", "tools/fit/", "anyone", 200, {"rows": "0,100,3\n100,200,7\n200,,40"}),
    Route("GET", FLEET + "wear-out/?interval_months=9", "viewer"),
]
PAGES = {
    "wear-out": ("viewer", "fleet", "GET"),
    "fit": ("signed in", "", "GET POST"),
    "plan": ("signed in", "", "GET POST"),
}
