"""Life data: fitting it, planning a test to get it, and checking a fleet for wear-out."""

from analytics.toolbox.life.data import LifeData, LifeRow
from analytics.toolbox.life.existence import NoMaximumError, Reason
from analytics.toolbox.life.families import QUANTITIES, Distribution
from analytics.toolbox.life.files import LifeFile, read_life_data
from analytics.toolbox.life.fitting import Bounds, Fit, fit
from analytics.toolbox.life.nonparametric import turnbull
from analytics.toolbox.life.plan_study import PlanStudy, plan
from analytics.toolbox.life.report import FitReport, fit_report

__all__ = [
    "QUANTITIES",
    "Bounds",
    "Distribution",
    "Fit",
    "FitReport",
    "LifeData",
    "LifeFile",
    "LifeRow",
    "NoMaximumError",
    "PlanStudy",
    "Reason",
    "fit",
    "fit_report",
    "plan",
    "read_life_data",
    "turnbull",
]
