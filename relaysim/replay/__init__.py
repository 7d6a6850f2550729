"""Plays a COMTRADE fault record into a relay."""
