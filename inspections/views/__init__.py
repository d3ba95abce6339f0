"""Pages for logging, correcting and importing inspections."""
