"""Raising and ending alerts, and telling people."""
