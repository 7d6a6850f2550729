"""One measurement a file. Each has a `measure(rig)` that gives a table."""
