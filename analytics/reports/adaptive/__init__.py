"""The parts of the adaptive method's sums, as the PDF sets them out."""
