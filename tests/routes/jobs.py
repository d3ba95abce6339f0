from analytics.jobs.models import Simulation
from tests.routes.route import Route, listing

VALIDATION = {"units": 300, "found_failed": 0.05, "ratio": 1, "runs": 1000, "seed": 1}
NEW = {"kind": "validation", "parameters": VALIDATION}

PAGES = {
    "simulations": ("signed in", "", "GET"),
    "simulation": ("viewer", "simulation", "GET"),
    "simulation-progress": ("viewer", "simulation", "GET"),
    "simulation-cancel": ("manager", "simulation", "POST"),
    "simulation-again": ("viewer", "finished_simulation", "POST"),
    "simulation-download": ("viewer", "finished_simulation json", "GET"),
}
ROUTES = [
    listing("simulations/", "anyone"),
    Route("POST", "simulations/", "anyone", 201, NEW),
    Route("GET", "simulations/{simulation}/", "viewer"),
    Route("POST", "simulations/{simulation}/cancel/", "manager"),
]


def subjects(fleet, people):
    def job(**state):
        return Simulation.objects.create(
            **NEW, title="A test", fleet=fleet, chunks_total=1, created_by=people.manager, **state
        )

    finished = job(state="done", result_json="{}")
    return {"simulation": job().pk, "finished_simulation": finished.pk, "json": "json"}
