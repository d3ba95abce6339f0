"""Methods for the questions that the procedure leaves open. No Django."""
