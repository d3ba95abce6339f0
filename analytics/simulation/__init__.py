"""Testing the method by simulation. No Django."""
