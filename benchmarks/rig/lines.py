"""The master's end of a PTY or a TCP connection."""

import os
import socket
import tty
from pathlib import Path
from typing import Self


class Wire:
    """A PTY in place of a serial adapter: the slave opens `path`, and the master has `fd`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.fd, self._far_end = os.openpty()
        tty.setraw(self._far_end)
        path.symlink_to(os.ttyname(self._far_end))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.path.unlink()
        os.close(self.fd)
        os.close(self._far_end)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def try_open(where: Path | int) -> int | None:
    """A descriptor for a virtual port or a TCP port on loopback, once it is there."""
    try:
        if isinstance(where, Path):
            return os.open(where, os.O_RDWR | os.O_NOCTTY)
        connection = socket.create_connection(("127.0.0.1", where))
    except (FileNotFoundError, ConnectionRefusedError):
        return None
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return connection.detach()
