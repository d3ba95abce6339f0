"""Sending stored messages, at least once each."""
