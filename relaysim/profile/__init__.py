"""YAML or a register list in, an immutable Profile out."""
