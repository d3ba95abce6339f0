"""Writing to fleets. Each service checks its input and raises `InputError` or `ConflictError`."""
