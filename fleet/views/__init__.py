"""Pages for setting a fleet up."""
