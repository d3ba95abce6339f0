"""Running the engine on stored fleets, and recording what managers decide."""
