"""The immutable model of a kind of device, and the YAML from which it is built."""
