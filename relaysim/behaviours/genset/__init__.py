"""Behaviours of a genset controller."""
