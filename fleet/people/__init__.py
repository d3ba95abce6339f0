"""People: signing in, invitations, passwords and tokens."""
