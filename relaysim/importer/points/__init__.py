"""Turns records into points, by what the list as a whole shows."""
