"""Whether a few test results show that a product meets a limit.

Detroit Research Institute, Statistical Bulletin, volume 6, bulletin 5, 1976.
"""

from analytics.toolbox.compliance.assessment import Compliance, assess_compliance, confidences
from analytics.toolbox.compliance.bulletin import RuleOfThumb, Side
from analytics.toolbox.compliance.requirement import required_evidence

# Its name in release 0.1.0.
Method = RuleOfThumb

__all__ = [
    "Compliance",
    "Method",
    "RuleOfThumb",
    "Side",
    "assess_compliance",
    "confidences",
    "required_evidence",
]
