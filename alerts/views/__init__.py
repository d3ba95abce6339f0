"""The inbox, and the administrator's status page."""
