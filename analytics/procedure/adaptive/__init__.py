"""The sums of the adaptive method. None of it is from the FRA report. See docs/adaptive.md."""
