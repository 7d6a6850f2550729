"""Unit 1 with 300 holding registers, set up for a shared line."""

import signal
import sys

import serial
from modbus_tk import defines, modbus_rtu, modbus_tcp  # type: ignore[import-untyped]


def serve(kind: str, where: str, baud: str = "") -> None:
    if kind == "tcp":
        server = modbus_tcp.TcpServer(int(where), "127.0.0.1")
    else:
        server = modbus_rtu.RtuServer(serial.Serial(where, int(baud)), error_on_missing_slave=False)
    server.add_slave(1).add_block("holding", defines.HOLDING_REGISTERS, 0, 300)
    server.start()
    signal.pause()


if __name__ == "__main__":
    serve(*sys.argv[1:])
