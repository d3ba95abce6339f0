from analytics.models.recommendations import Decision, Kind, Recommendation, State
from analytics.models.status import Attention, FleetStatus

__all__ = ["Attention", "Decision", "FleetStatus", "Kind", "Recommendation", "State"]
