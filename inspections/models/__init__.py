from inspections.models.entries import FIGURES, KEY_LENGTH, NOTE_LENGTH, Correction, Entry, Figures
from inspections.models.imports import Import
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
    "Import",
    "MonthSummary",
    "Outcome",
    "Result",
    "ResultCorrection",
    "Submission",
]
