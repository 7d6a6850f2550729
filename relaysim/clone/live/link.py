"""The only code that sends anything to a real device. It can send nothing but reads."""

import os
import select
import socket
import struct
import termios
import time
from collections.abc import Callable
from typing import Self

from relaysim.clone.traffic.finder import FrameFinder
from relaysim.clone.traffic.messages import Exchange, Message, answers
from relaysim.errors import RelaysimError
from relaysim.modbus.ascii import AsciiFramer
from relaysim.modbus.checksums import with_crc
from relaysim.modbus.framing import SECOND, silence_time
from relaysim.modbus.mbap import MbapFramer
from relaysim.modbus.pdu import BROADCAST, READ_TABLES
from relaysim.transport.serial.adapter import Adapter
from relaysim.transport.settings import PortSettings, parse_address


class LinkLost(RelaysimError):
    """The device can no longer be reached."""


def silence_seconds(settings: PortSettings) -> float:
    """The silence that ends a query, which a profile's `response_delay` does not count."""
    return silence_time(settings.baud) / SECOND if settings.is_serial_line and settings.framing == "rtu" else 0


class ReadOnlyLink:
    """A master of one unit at one address, with one query under way at a time and a pause after each."""

    def __init__(self, settings: PortSettings, unit: int, pause: float, timeout: float) -> None:
        if unit == BROADCAST:
            fix = "give the device's own unit id; over TCP, 255 or 1 reaches a device that ignores it"
            raise RelaysimError(f"unit 0 is the broadcast address, to which nothing is sent; {fix}")
        self.settings, self.unit = settings, unit
        self._pause, self._timeout = max(pause, silence_seconds(settings)), timeout
        self._transaction = 0
        self._quiet_until = 0.0
        self._missed = False
        self._fd = -1
        self._close: Callable[[], None] = lambda: None

    def __enter__(self) -> Self:
        self._open()
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    def read(self, function: int, address: int, count: int) -> Exchange | None:
        """None if no fitting reply came in time. Raises LinkLost."""
        if function not in READ_TABLES:
            raise ValueError(f"function {function} is not a read, and is never sent")
        query = struct.pack(">BHH", function, address, count)
        try:
            return self._exchange(query)
        except (OSError, termios.error):
            if self.settings.is_serial_line:
                raise LinkLost(f"{self.settings.endpoint} is gone; check the adapter and its cable") from None
        # Many devices close a connection after each query, or after one that they dislike.
        self._close()
        self._open()
        try:
            return self._exchange(query)
        except OSError:
            return None

    def _open(self) -> None:
        if self.settings.is_serial_line:
            adapter = Adapter(self.settings)
            self._fd, self._close = adapter.fd, adapter.close
            return
        try:
            connection = socket.create_connection(parse_address(self.settings.endpoint), max(self._timeout, 3))
        except (OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or error
            fix = "check the address, and that the device has a connection free"
            raise LinkLost(f"cannot connect to {self.settings.endpoint} ({cause}); {fix}") from None
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._fd, self._close = connection.fileno(), connection.close

    def _exchange(self, query: bytes) -> Exchange | None:
        self._await_quiet()
        self._transaction = self._transaction % 0xFFFF + 1
        frame = self._encode(query)
        if os.write(self._fd, frame) < len(frame):
            raise BrokenPipeError
        if self.settings.is_serial_line:
            termios.tcdrain(self._fd)
        sent = time.monotonic()
        reply = self._await_reply(query, sent)
        # Without a transaction id, the late reply to a missed query would pass for that of the next.
        late = self._missed and reply is not None and self.settings.framing != "mbap"
        self._quiet_until = time.monotonic() + (max(self._timeout, self._pause) if late else self._pause)
        self._missed = reply is None
        if reply is None:
            return None
        delay = max((reply.started or sent) - sent - silence_seconds(self.settings), 0)
        return Exchange("", self.unit, self.settings.framing, query, reply.pdu, reply.started, delay)

    def _encode(self, query: bytes) -> bytes:
        if self.settings.framing == "rtu":
            return with_crc(bytes((self.unit,)) + query)
        framer = MbapFramer() if self.settings.framing == "mbap" else AsciiFramer()
        return framer.encode(self.unit, query, self._transaction)

    def _await_quiet(self) -> None:
        """Wait out the pause, and drop whatever comes in it."""
        limit = max(self._quiet_until, time.monotonic()) + 5 * self._timeout
        while self._receive(self._quiet_until):
            self._quiet_until = max(self._quiet_until, time.monotonic() + self._pause)
            if time.monotonic() > limit:
                fix = "if another master uses the line, stop it, or overhear the line with `relaysim clone --listen`"
                raise LinkLost(f"{self.settings.endpoint} does not fall silent; {fix}")

    def _await_reply(self, query: bytes, sent: float) -> Message | None:
        framing = self.settings.framing
        finder, deadline = FrameFinder(mbap=framing == "mbap"), sent + self._timeout
        finder.framing = framing
        # At a low baud rate, a long reply takes longer than the time-out.
        byte_time = self.settings.character_time / SECOND if self.settings.is_serial_line else 0
        latest = deadline + 600 * byte_time
        while time.monotonic() < deadline and (data := self._receive(deadline)):
            deadline = min(deadline + len(data) * byte_time, latest)
            for message in finder.feed(data, time.monotonic()):
                is_ours = message.transaction == self._transaction if framing == "mbap" else message.unit == self.unit
                if is_ours and message.framing == framing and answers(query, message.pdu):
                    return message
        return None

    def _receive(self, deadline: float) -> bytes:
        if not select.select([self._fd], [], [], max(deadline - time.monotonic(), 0))[0]:
            return b""
        if data := os.read(self._fd, 4096):
            return data
        raise ConnectionResetError
