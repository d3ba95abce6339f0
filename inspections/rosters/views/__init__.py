"""Pages for a roster: the checklist, units, results, and what is printed."""
