"""Ports on the network."""
