"""Monthly inspection records and their corrections."""
