"""The Modbus standard alone: no I/O, no clock and no device."""
