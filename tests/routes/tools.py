from tests.routes.route import Route

ROUTES = [
    Route("GET", "tools/sample/?inspected=30&found=0&usage_from=1&usage_to=2", "anyone"),
    Route("GET", "tools/sample/size/?wanted_bound=0.95", "anyone"),
    Route("GET", "tools/sample/discovery-size/?defective=0.1", "anyone"),
    Route("GET", "tools/sample/double-plan/?reliability=0.95", "anyone"),
    Route("GET", "tools/checkout/?hazard=0.1&damage=0.2&downtime=1", "anyone"),
    Route("GET", "tools/compliance/?values=5,6,8&upper_limit=9", "anyone"),
]
PAGES = {
    "tools": ("signed in", "", "GET"),
    "sample": ("signed in", "", "GET"),
    "checkout": ("signed in", "", "GET"),
    "compliance": ("signed in", "", "GET"),
}
