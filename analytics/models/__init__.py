from analytics.models.recommendations import Decision, Recommendation, State
from analytics.models.spot_checks import SpotCheck, SpotResult
from analytics.models.status import Attention, FleetStatus
from analytics.procedure import Kind

__all__ = [
    "Attention",
    "Decision",
    "FleetStatus",
    "Kind",
    "Recommendation",
    "SpotCheck",
    "SpotResult",
    "State",
]
