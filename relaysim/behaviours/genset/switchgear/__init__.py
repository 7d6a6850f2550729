"""Breakers, the checks that let them close, and the transfer of a load between two sources."""
