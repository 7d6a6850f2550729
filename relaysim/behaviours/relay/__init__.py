"""Behaviours of a protection relay."""
