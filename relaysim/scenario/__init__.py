"""Scenarios: timed steps that are played against a running daemon."""
