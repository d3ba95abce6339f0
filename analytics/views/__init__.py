"""The dashboard, the fleet page, and the pages on which managers decide."""
