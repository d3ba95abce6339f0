"""Every name and parameter that the documented packages offer.

At a release, `python -m tests.library_surface > tests/reference/library-VERSION.json` keeps them.
"""

import inspect
import json
from enum import EnumType
from importlib import import_module

PACKAGES = (
    "analytics.procedure",
    "analytics.simulation",
    *(f"analytics.toolbox.{tool}" for tool in ("sample", "checkout", "life", "compliance")),
    "inspections.reading",
)


def surface():
    """By name: None, or the positional, the named and the required parameters."""
    found = {}
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            thing, path = getattr(package, name), f"{package.__name__}.{name}"
            found[path] = _parameters(thing)
            for base in getattr(thing, "__mro__", ()):
                if base.__module__.startswith(("analytics", "fleet", "inspections")):
                    for member in {*vars(base), *inspect.get_annotations(base)}:
                        if not member.startswith("_"):
                            found[f"{path}.{member}"] = _parameters(getattr(thing, member, None))
    return found


def _parameters(thing):
    if isinstance(thing, EnumType) or not (inspect.isfunction(thing) or inspect.isclass(thing)):
        return None
    try:
        each = inspect.signature(thing).parameters.values()
    except ValueError:
        return None
    return [
        [one.name for one in each if one.kind is one.POSITIONAL_OR_KEYWORD],
        [one.name for one in each],
        [one.name for one in each if one.default is one.empty],
    ]


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(it)}" for name, it in sorted(surface().items()))
    print("{\n" + ",\n".join(lines) + "\n}")
