"""Pages that start simulations and show their results."""
