"""A profile file, with those that it extends, to a Profile."""
