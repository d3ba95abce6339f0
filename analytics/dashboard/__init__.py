"""The list of fleets, a fleet's page and status, and the calendar feed."""
