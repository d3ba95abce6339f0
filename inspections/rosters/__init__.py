"""Pages and API routes for named units and their results."""
