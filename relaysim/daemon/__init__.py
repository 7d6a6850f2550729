"""The process around a bench: its logs, its signals and its word to systemd."""
