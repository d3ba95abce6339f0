from inspections.models.entries import FIGURES, KEY_LENGTH, NOTE_LENGTH, Correction, Entry, Figures
from inspections.models.imports import Import

__all__ = ["FIGURES", "KEY_LENGTH", "NOTE_LENGTH", "Correction", "Entry", "Figures", "Import"]
