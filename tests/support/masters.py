"""Masters that we did not write, and a bare line for bytes that no master would send."""

import os
import select
import socket
import struct
import time

from pymodbus.client import ModbusSerialClient, ModbusTcpClient
from pymodbus.framer import FramerRTU, FramerType


class Refused(Exception):
    """The slave answered with an exception code."""

    def __init__(self, code):
        super().__init__(f"exception {code:02X}")
        self.code = code


class Master:
    """pymodbus, in the manuals' holding register numbers. `port` is a path or a (host, port) pair."""

    def __init__(self, port, unit=1, *, baud=9600, framing=None, timeout=3):
        self.unit = unit
        if isinstance(port, tuple):
            framer = FramerType(framing or "socket")
            self.client = ModbusTcpClient(port[0], port=port[1], framer=framer, timeout=timeout, retries=0)
        else:
            framer = FramerType(framing or "rtu")
            self.client = ModbusSerialClient(str(port), framer=framer, baudrate=baud, timeout=timeout, retries=0)
        assert self.client.connect(), f"cannot open {port}"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.client.close()

    def read(self, register, count=1):
        reply = self.client.read_holding_registers(register - 40001, count=count, device_id=self.unit)
        return _checked(reply).registers

    def write(self, register, words):
        _checked(self.client.write_registers(register - 40001, list(words), device_id=self.unit))

    def write_one(self, register, word):
        _checked(self.client.write_register(register - 40001, word, device_id=self.unit))


def _checked(reply):
    if reply.isError():
        raise Refused(reply.exception_code)
    return reply


def refusal(action, *arguments):
    """The exception code that the call gets, or None."""
    try:
        action(*arguments)
    except Refused as refused:
        return refused.code
    return None


def rtu(body):
    """Hex or bytes, with pymodbus's CRC."""
    data = bytes.fromhex(body) if isinstance(body, str) else bytes(body)
    return data + FramerRTU.compute_CRC(data).to_bytes(2)


def ascii_frame(body):
    return f":{body.hex().upper()}{-sum(body) % 256:02X}\r\n".encode()


def mbap(pdu, transaction=1, unit=1):
    return struct.pack(">HHHB", transaction, 0, len(pdu) + 1, unit) + pdu


def framed(framing, unit, pdu, transaction):
    if framing == "mbap":
        return mbap(pdu, transaction, unit)
    return {"rtu": rtu, "ascii": ascii_frame}[framing](bytes([unit]) + pdu)


class RawLine:
    """A port opened with no settings at all, or a TCP connection."""

    def __init__(self, port):
        if isinstance(port, tuple):
            connection = socket.create_connection(port)
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self.fd = connection.detach()
        else:
            self.fd = port if isinstance(port, int) else os.open(port, os.O_RDWR | os.O_NOCTTY)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        os.close(self.fd)

    def send(self, data):
        while data:
            data = data[os.write(self.fd, data) :]

    def receive(self, size=None, timeout=None):
        """`size` bytes; with no size, all that comes until the line is quiet, or nothing after a short wait."""
        deadline = time.monotonic() + (timeout or (0.4 if size is None else 5))
        data = b""
        while size is None or len(data) < size:
            wait = 0.03 if data and size is None else max(deadline - time.monotonic(), 0)
            if not select.select([self.fd], [], [], wait)[0]:
                break
            more = os.read(self.fd, 4096 if size is None else size - len(data))
            if not more:
                break
            data += more
        return data

    def exchange(self, data, size=None, timeout=None):
        self.send(data)
        return self.receive(size, timeout)
