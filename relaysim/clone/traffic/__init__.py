"""Captures and logs to queries with their replies."""
