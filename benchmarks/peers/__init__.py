"""The Python slaves that relaysim is compared with. Each takes `tcp PORT` or `rtu DEVICE BAUD`."""
