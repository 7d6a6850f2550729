"""Programmable logic, with its switches, timers and output contacts."""
