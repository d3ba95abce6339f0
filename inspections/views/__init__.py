"""Pages for logging and correcting inspections."""
