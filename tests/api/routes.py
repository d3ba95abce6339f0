"""Every operation of the API: the least role it takes, a sound request, and its answer."""

from dataclasses import dataclass, field

from tests.support import PASSWORD


@dataclass(frozen=True)
class Route:
    method: str
    path: str
    least: str
    status: int = 200
    body: dict | str = field(default_factory=dict)
    is_list: bool = False

    def __str__(self):
        return f"{self.method} {self.path}"

    def send(self, client, names, body=None):
        kind = "text/csv" if isinstance(self.body, str) else "application/json"
        return client.send(self.method, self.path.format(**names), body or self.body or None, kind)


def listing(path, least="viewer"):
    return Route("GET", path, least, is_list=True)


FLEET = "fleets/{fleet}/"
NEW_FLEET = {"name": "Cars", "units": 40, "interval_months": 6}
ENTRY = {"month": "2023-01", "inspected": 10, "failed": 1}
REASON = {"reason": "Checked again"}
PASSWORDS = {"old_password": PASSWORD, "new_password": "another long password"}

ROUTES = [
    listing("fleets/", "anyone"),
    Route("POST", "fleets/", "anyone", 201, NEW_FLEET),
    listing("statuses/", "anyone"),
    Route("GET", FLEET, "viewer"),
    Route("PATCH", FLEET, "manager", 200, {"units": 13_000}),
    Route("POST", FLEET + "archive/", "manager"),
    Route("POST", FLEET + "restore/", "manager"),
    listing(FLEET + "members/", "manager"),
    Route("POST", FLEET + "members/", "manager", 201, {"username": "outsider", "role": "staff"}),
    Route("DELETE", FLEET + "members/viewer/", "manager", 204),
    Route("GET", FLEET + "status/", "viewer"),
    listing(FLEET + "months/"),
    listing(FLEET + "groups/"),
    listing(FLEET + "sizes/"),
    listing(FLEET + "settings/"),
    listing(FLEET + "intervals/"),
    Route("POST", FLEET + "intervals/", "manager", 201, {"interval_months": 6} | REASON),
    listing(FLEET + "inspections/"),
    Route("POST", FLEET + "inspections/", "staff", 201, ENTRY),
    Route("POST", FLEET + "imports/", "manager", 201, "month,inspected,failed\n2023-01,10,1\n"),
    Route("GET", "inspections/{entry}/", "viewer"),
    Route("PATCH", "inspections/{entry}/", "staff", 200, {"failed": 150} | REASON),
    Route("POST", "inspections/{entry}/void/", "staff", 200, REASON),
    listing(FLEET + "recommendations/"),
    Route("POST", FLEET + "recommendations/", "manager", 201),
    Route("GET", "recommendations/{recommendation}/", "viewer"),
    Route("POST", "recommendations/{recommendation}/approve/", "manager"),
    Route("POST", "recommendations/{recommendation}/decline/", "manager", 200, REASON),
    Route("GET", "calculator/limit/?units=300&failed=30&ratio=1", "anyone"),
    Route("GET", "calculator/interval/?units=300&failed=30&interval_months=12", "anyone"),
    Route("GET", "calculator/band/?units=300", "anyone"),
    listing("people/", "admin"),
    Route("POST", "people/", "admin", 201, {"username": "newcomer"}),
    Route("GET", "people/{person}/", "admin"),
    Route("PATCH", "people/{person}/", "admin", 200, {"full_name": "Night shift"}),
    Route("POST", "people/{person}/password-link/", "admin"),
    Route("POST", "people/{person}/remove-access/", "admin"),
    Route("POST", "people/{person}/restore-access/", "admin"),
    Route("GET", "account/", "anyone"),
    Route("PATCH", "account/", "anyone", 200, {"full_name": "Day shift"}),
    Route("POST", "account/password/", "anyone", 204, PASSWORDS),
    listing("account/tokens/", "anyone"),
    Route("POST", "account/tokens/", "anyone", 201, {"name": "Nightly job"}),
    Route("DELETE", "account/tokens/{token}/", "owner", 204),
]
