"""A fleet’s tables as CSV and xlsx."""
