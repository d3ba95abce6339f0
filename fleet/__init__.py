"""Fleets, their groups and interval history, and who may do what."""
