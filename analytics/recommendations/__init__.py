"""Reading recommendations and deciding them: the services, the pages and the API."""
