"""Pages and API routes for life data, test plans and the wear-out check."""
