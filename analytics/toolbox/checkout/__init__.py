"""How often to check a part that wears, when a check takes time and can break it.

U. G. Florio, Calculation of optimal checkout intervals when failure rate figure increases with
time, 1983.
"""

from analytics.toolbox.checkout.optimum import Checkout, Sensitivity, best_checkout, readiness_at

__all__ = ["Checkout", "Sensitivity", "best_checkout", "readiness_at"]
