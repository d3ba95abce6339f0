"""Whether a few test results show that a product meets a limit.

Detroit Research Institute, Statistical Bulletin, volume 6, bulletin 5, 1976.
"""

from analytics.toolbox.compliance.assessment import Compliance, assess_compliance, confidences
from analytics.toolbox.compliance.bulletin import Method, Side
from analytics.toolbox.compliance.requirement import required_evidence

__all__ = ["Compliance", "Method", "Side", "assess_compliance", "confidences", "required_evidence"]
