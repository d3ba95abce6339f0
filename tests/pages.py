"""A page's forms, filled in and sent as a browser would."""

from html.parser import HTMLParser


class _Forms(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms, self.select, self.textarea = [], None, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        if tag == "form":
            form = {"method": given.get("method"), "names": set(), "visible": set(), "values": {}}
            self.forms.append(form)
        if not self.forms:
            return
        values = self.forms[-1]["values"]
        self.forms[-1]["names"].add(name)
        if given.get("type") != "hidden":
            self.forms[-1]["visible"].add(name)
        if tag == "select":
            self.select = name
        elif tag == "option" and ("selected" in given or self.select not in values):
            values[self.select] = given.get("value") or ""
        elif tag == "textarea":
            self.textarea, values[name] = name, ""
        elif tag == "input" and name and "disabled" not in given:
            _add_input(values, name, given)

    def handle_data(self, data):
        if self.textarea:
            self.forms[-1]["values"][self.textarea] += data.removeprefix("\n")

    def handle_endtag(self, tag):
        self.textarea = None


def _add_input(values, name, given):
    if given.get("type") not in ("checkbox", "radio"):
        values[name] = given.get("value") or ""
    elif "checked" in given and given["type"] == "checkbox" and "value" in given:
        values.setdefault(name, []).append(given["value"])
    elif "checked" in given:
        values[name] = given.get("value", "on")


def forms_on(response):
    """Each form's `method`, the `names` of its controls, the `visible` ones, and its `values`."""
    parser = _Forms()
    parser.feed(response.text)
    return parser.forms


def fields_of(response, control):
    """What the first form with a control of this name would send, if nothing were changed."""
    return next(form["values"] for form in forms_on(response) if control in form["names"])


def say_yes(client, response, **changes):
    """Answer the question on a page, having changed these fields."""
    return client.post(response.request["PATH_INFO"], fields_of(response, "confirmed") | changes)
