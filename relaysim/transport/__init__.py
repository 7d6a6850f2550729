"""PTY, serial and TCP ports: the only code that touches the line."""
