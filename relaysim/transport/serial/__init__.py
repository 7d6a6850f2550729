"""Real and virtual serial ports, and the timing of the line."""
