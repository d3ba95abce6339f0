"""The API's routes for alerts and their channels."""
