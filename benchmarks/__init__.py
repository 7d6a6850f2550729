"""Measures relaysim beside other Modbus slaves. Run it with `make bench`."""
