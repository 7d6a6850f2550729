"""What a relay remembers of a fault, and how a master reads it."""
