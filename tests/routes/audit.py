from tests.routes.route import FLEET, Route, listing

ROUTES = [
    listing(FLEET + "timeline/"),
    Route("GET", "account/calendar/", "anyone"),
    Route("POST", "account/calendar/", "anyone", 201),
    Route("DELETE", "account/calendar/", "anyone", 204),
]
PAGES = {
    "timeline": ("viewer", "fleet", "GET"),
    "calendar-new": ("signed in", "", "POST"),
    "calendar-revoke": ("signed in", "", "POST"),
}
