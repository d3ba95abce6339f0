from tests.routes.route import Route

ROUTES = [
    Route("POST", "tools/fit/", "anyone", 200, {"rows": "0,100,3\n100,200,7\n200,,40"}),
]
PAGES = {
    "fit": ("signed in", "", "GET POST"),
    "plan": ("signed in", "", "GET POST"),
}
