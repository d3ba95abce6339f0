"""The REST API for fleets and people, and what the other apps' routes share."""
