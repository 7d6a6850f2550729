"""What an engineer applies to a device: injected faults and signals."""
