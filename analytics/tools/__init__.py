"""Pages and API routes for sampling, checkout intervals and compliance."""
