"""Recommendations, decisions, charts and the dashboard."""
