"""A stored fleet into the engine, and what the engine finds back into the database."""
