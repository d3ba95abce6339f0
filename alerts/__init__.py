"""Alerts, and their delivery to the inbox, by mail and to webhooks."""
