"""The REST API for units and their results."""
