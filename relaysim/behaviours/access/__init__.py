"""Behaviours that decide who may write."""
