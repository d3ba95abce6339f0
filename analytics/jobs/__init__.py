"""Studies that run in the background: storing them, working on them, and showing them."""
