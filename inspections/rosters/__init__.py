"""Named units and their results: services, pages and API routes."""
