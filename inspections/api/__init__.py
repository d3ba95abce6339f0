"""The REST API for entries and imports."""
