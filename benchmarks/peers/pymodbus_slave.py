"""Unit 1 with 300 holding registers, set up for a shared line."""

import sys

from pymodbus.server import StartSerialServer, StartTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice


def serve(kind: str, where: str, baud: str = "") -> None:
    device = SimDevice(1, [SimData(0, count=300, values=0, datatype=DataType.REGISTERS)])
    if kind == "tcp":
        StartTcpServer(device, address=("127.0.0.1", int(where)))
    else:
        StartSerialServer(device, port=where, baudrate=int(baud), ignore_missing_devices=True, broadcast_enable=True)


if __name__ == "__main__":
    serve(*sys.argv[1:])
