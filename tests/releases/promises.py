"""What an OpenAPI schema promises, in a form that two versions can be compared in."""


def broken_promises(old_schema, new_schema):
    old, new = Terms(old_schema), Terms(new_schema)
    lost = {f"no longer offers {' '.join(term)}" for term in old.offered - new.offered}
    # A key inside something new burdens no old program.
    added = {place for place in new.required - old.required if place[:-1] in old.offered}
    return sorted(lost | {f"now requires {' '.join(place)}" for place in added})


class Terms:
    """Each thing that a program may rely on, and each that it must send, as a path of words."""

    def __init__(self, schema):
        self.shapes = schema["components"]["schemas"]
        self.offered, self.required = set(), set()
        for path, methods in schema["paths"].items():
            for method, operation in methods.items():
                self._add_operation(operation, (method.upper(), path))

    def _add_operation(self, operation, route):
        self.offered.update([route, (*route, f"named {operation['operationId']}")])
        for parameter in operation.get("parameters", []):
            place = (*route, f"?{parameter['name']}")
            self._add_shape(parameter["schema"], place, sent=True)
            if parameter.get("required"):
                self.required.add(place)
        for kind, body in operation.get("requestBody", {}).get("content", {}).items():
            self._add_shape(body["schema"], (*route, kind), sent=True)
        for status, answer in operation["responses"].items():
            self.offered.add((*route, status))
            for kind, body in answer.get("content", {}).items():
                self._add_shape(body["schema"], (*route, status, kind), sent=False)

    def _add_shape(self, shape, place, *, sent):
        self.offered.add(place)
        if "$ref" in shape:
            shape = self.shapes[shape["$ref"].rpartition("/")[2]]
        for part in (*shape.get("allOf", []), *shape.get("oneOf", [])):
            self._add_shape(part, place, sent=sent)
        if "type" in shape:
            self.offered.add((*place, f"as {shape['type']}"))
            if bool(shape.get("nullable")) == sent:
                self.offered.add((*place, "or null" if sent else "never null"))
        self.offered.update((*place, f"= {value}") for value in shape.get("enum", []))
        if "items" in shape:
            self._add_shape(shape["items"], (*place, "[]"), sent=sent)
        for name, inner in shape.get("properties", {}).items():
            self._add_shape(inner, (*place, name), sent=sent)
        if sent:
            self.required.update((*place, name) for name in shape.get("required", []))
        else:
            self.offered.update((*place, name, "always") for name in shape.get("required", []))
