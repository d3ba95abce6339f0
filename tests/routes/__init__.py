"""Every page and API operation, for the tests that try each as every role.

Each module here covers one area, and may define:

- `PAGES`: by URL name, who may use it, the subjects that fill its path, and its methods.
- `ROUTES`: API operations, each with the least role it takes, a sound request and its answer.
- `subjects(fleet, people)`: makes what its paths name, and returns the ids.
"""

from importlib import import_module
from pkgutil import iter_modules

from django.urls import reverse

_AREAS = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
PAGES = {name: page for area in _AREAS for name, page in getattr(area, "PAGES", {}).items()}
ROUTES = [route for area in _AREAS for route in getattr(area, "ROUTES", [])]


def more_subjects(fleet, people):
    made = [area.subjects(fleet, people) for area in _AREAS if hasattr(area, "subjects")]
    return {name: pk for ids in made for name, pk in ids.items()}


def readable_pages(subjects, only=lambda about: True):
    """By path, who can read each page: an administrator, or else the fleet's manager."""
    return {
        reverse(name.strip(), args=[subjects[subject] for subject in about.split()]): (
            {"admin": "admin", "owner": "staff"}.get(audience, "manager")
        )
        for name, (audience, about, methods) in PAGES.items()
        if "GET" in methods and only(about)
    }
