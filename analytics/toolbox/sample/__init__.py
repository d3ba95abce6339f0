"""What a sample proves, and how large one must be.

G. F. Lindsay, Statistical Aspects of the F/A-18 Age Exploration Program, 1986.
"""

from analytics.toolbox.sample.bounds import Proof, Usage, sample_proof
from analytics.toolbox.sample.plans import (
    DiscoverySize,
    DoublePlan,
    SampleSize,
    discovery_size,
    double_plan,
    sample_size,
)

__all__ = [
    "DiscoverySize",
    "DoublePlan",
    "Proof",
    "SampleSize",
    "Usage",
    "discovery_size",
    "double_plan",
    "sample_proof",
    "sample_size",
]
