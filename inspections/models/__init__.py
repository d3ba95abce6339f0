from inspections.models.entries import FIGURES, KEY_LENGTH, NOTE_LENGTH, Correction, Entry, Figures
from inspections.models.imports import Holding, Import
from inspections.models.results import (
    FINDING,
    MonthSummary,
    Outcome,
    Result,
    ResultCorrection,
    Submission,
)

__all__ = [
    "FIGURES",
    "FINDING",
    "KEY_LENGTH",
    "NOTE_LENGTH",
    "Correction",
    "Entry",
    "Figures",
    "Holding",
    "Import",
    "MonthSummary",
    "Outcome",
    "Result",
    "ResultCorrection",
    "Submission",
]
