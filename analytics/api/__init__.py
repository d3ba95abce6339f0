"""The REST API for status, recommendations, decisions and the calculator."""
