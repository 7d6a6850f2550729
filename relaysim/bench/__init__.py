"""Buses of devices, and the faults, signals, stored state and traffic around them."""
