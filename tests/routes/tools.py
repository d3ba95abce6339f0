from analytics.toolbox_pages.spot_checks import services
from tests.routes.route import FLEET, Route, listing

ROUTES = [
    Route("GET", "tools/sample/?inspected=30&found=0&usage_from=1&usage_to=2", "anyone"),
    Route("GET", "tools/sample/size/?wanted_bound=0.95", "anyone"),
    Route("GET", "tools/sample/discovery-size/?defective=0.1", "anyone"),
    Route("GET", "tools/sample/double-plan/?reliability=0.95", "anyone"),
    Route("GET", "tools/checkout/?hazard=0.1&damage=0.2&downtime=1", "anyone"),
    Route("GET", "tools/compliance/?values=5,6,8&upper_limit=9", "anyone"),
    listing(FLEET + "spot-checks/"),
    Route("POST", FLEET + "spot-checks/", "staff", 201, {"tolerated": 1}),
    Route("GET", FLEET + "spot-checks/sizes/", "viewer"),
    Route("GET", "spot-checks/{spot_check}/", "viewer"),
    Route(
        "POST", "spot-checks/{spot_check}/result/", "staff", 200, {"failed": 2, "reason": "Typo"}
    ),
]
PAGES = {
    "spot-checks": ("viewer", "fleet", "GET"),
    "spot-checks ": ("staff", "fleet", "POST"),
    "spot-check": ("viewer", "spot_check", "GET"),
    "spot-check ": ("staff", "spot_check", "POST"),
    "tools": ("signed in", "", "GET"),
    "sample": ("signed in", "", "GET"),
    "checkout": ("signed in", "", "GET"),
    "compliance": ("signed in", "", "GET"),
}


def subjects(fleet, people):
    check = services.draw(fleet, people.staff)
    services.record(check, people.staff, failed=1, reason=fleet.name)
    return {"spot_check": check.pk}
