from tests.routes.route import FLEET, listing

ROUTES = [
    listing(FLEET + "timeline/"),
]
PAGES = {
    "timeline": ("viewer", "fleet", "GET"),
}
