from dataclasses import dataclass, field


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
