from tests.routes.route import FLEET, Route

ROUTES = [
    Route("POST", FLEET + "imports/", "manager", 201, "month,inspected,failed\n2023-01,10,1\n"),
]

PAGES = {
    "import": ("manager", "fleet", "GET POST"),
}
