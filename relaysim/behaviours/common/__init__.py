"""Behaviours that suit any kind of device."""
