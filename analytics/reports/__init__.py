"""PDF evidence reports. Only `downloads` and the routes are imported at start-up."""
