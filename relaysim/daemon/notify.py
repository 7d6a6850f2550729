"""systemd's notify protocol. Outside systemd all of it does nothing."""

import asyncio
import contextlib
import os
import socket
import time


def notify(**fields: object) -> None:
    address = os.environ.get("NOTIFY_SOCKET", "")
    if address[:1] not in ("/", "@"):
        return
    message = "".join(f"{key}={' '.join(str(value).split())[:500]}\n" for key, value in fields.items())
    with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as channel:
        # Short, so that a busy manager gets its message but a hung one cannot stop the line.
        channel.settimeout(0.2)
        channel.sendto(message.encode(errors="replace"), "\0" + address[1:] if address[0] == "@" else address)


def notify_reloading() -> None:
    notify(RELOADING=1, MONOTONIC_USEC=time.monotonic_ns() // 1000)


async def feed_watchdog() -> None:
    """Runs on the loop on purpose: if the loop hangs, the feeding stops."""
    period = os.environ.get("WATCHDOG_USEC", "")
    if period.isdecimal() and int(period) and os.environ.get("WATCHDOG_PID", str(os.getpid())) == str(os.getpid()):
        while True:
            notify(WATCHDOG=1)
            await asyncio.sleep(int(period) / 3e6)
