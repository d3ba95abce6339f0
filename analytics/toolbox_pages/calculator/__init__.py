"""The calculator: what the procedure says about any counts, with no fleet."""
