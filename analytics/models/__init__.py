from analytics.models.recommendations import Decision, Kind, Recommendation, State
from analytics.models.spot_checks import SpotCheck, SpotResult
from analytics.models.status import Attention, FleetStatus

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
