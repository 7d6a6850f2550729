"""Behaviours of an excitation controller."""
