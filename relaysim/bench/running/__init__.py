"""The ports, buses and devices of a running bench, and their stored settings."""
