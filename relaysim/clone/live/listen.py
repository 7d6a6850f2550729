"""Overhears a live serial line. Nothing here writes to the port."""

import contextlib
import fcntl
import os
import select
import struct
import termios
import time
from collections.abc import Callable, Generator

from relaysim.clone.live.link import LinkLost, silence_seconds
from relaysim.clone.traffic.finder import FrameFinder
from relaysim.clone.traffic.messages import Exchange, Skipped
from relaysim.clone.traffic.pairing import Pairing, overheard
from relaysim.transport.serial.adapter import Adapter
from relaysim.transport.settings import PortSettings


def listen(
    settings: PortSettings, seconds: float | None, skipped: Skipped, opened: Callable[[], object]
) -> Generator[Exchange, None, None]:
    """`opened` is called once the port is being read. Raises LinkLost."""
    adapter = Adapter(settings)
    finder, pairing = FrameFinder(mbap=False), Pairing(skipped)
    end = None if seconds is None else time.monotonic() + seconds
    try:
        # Linux raises RTS on opening, and on some adapters that switches the line driver on and jams the bus.
        with contextlib.suppress(OSError):
            fcntl.ioctl(adapter.fd, termios.TIOCMBIC, struct.pack("I", termios.TIOCM_RTS))
        opened()
        while end is None or time.monotonic() < end:
            if not select.select([adapter.fd], [], [], None if end is None else max(end - time.monotonic(), 0))[0]:
                break
            try:
                data = os.read(adapter.fd, 4096)
            except OSError:
                data = b""
            if not data:
                raise LinkLost(f"{settings.endpoint} is gone; check the adapter and its cable")
            for exchange in overheard(finder, pairing, data, time.monotonic()):
                yield exchange._replace(delay=max((exchange.delay or 0) - silence_seconds(settings), 0))
    finally:
        adapter.close()
        skipped.damaged += finder.damaged
        pairing.forget()
