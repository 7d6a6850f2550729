"""A virtual serial port."""

import asyncio
import grp
import os
import select
import termios
from pathlib import Path

from relaysim.device.hooks import Session
from relaysim.errors import RelaysimError
from relaysim.log import RateLimit, log
from relaysim.transport.interface import Responder
from relaysim.transport.serial import terminal
from relaysim.transport.serial.line import Line
from relaysim.transport.serial.link import Link
from relaysim.transport.settings import PortSettings

_READ_SIZE = 2048


class PtyTransport:
    """We do not hold the far end open, so that we see each master leave.

    With no master there, our end is readable for ever. It is therefore watched edge-triggered,
    through an epoll of its own that the loop watches in turn.
    """

    def __init__(self, settings: PortSettings, responder: Responder) -> None:
        self.settings = settings
        self.name = settings.endpoint
        self.state = "closed"
        self._responder = responder
        self._session = Session(self.name)
        self._link = Link(Path(self.name))
        self._loop = asyncio.get_running_loop()
        self._log_limit = RateLimit()
        self._warned_baud = 0
        self._more: asyncio.Handle | None = None

    async def open(self) -> None:
        self._link.claim()
        try:
            self._attach()
        except (OSError, termios.error) as error:
            self._link.remove()
            fix = "check that /dev/pts is mounted and that this user is in the port's `group`"
            raise RelaysimError(f"cannot make the virtual port {self.name} ({error}); {fix}") from None

    def reconfigure(self, settings: PortSettings) -> None:
        self.settings = settings
        self._line.configure(settings)
        try:
            self._grant_access()
        except OSError as error:
            log.error("cannot change the port's group", port=self.name, reason=error.strerror)
        self._read()

    async def close(self) -> None:
        self._link.remove()
        self._detach()
        self._responder.disconnected(self._session)

    def _attach(self) -> None:
        self._fd, far_end = os.openpty()
        try:
            self._device = os.ttyname(far_end)
            os.set_blocking(self._fd, False)
            terminal.reset(self._fd, self.settings.baud)
            self._grant_access()
            self._edges = select.epoll()
            self._line = Line(self._fd, self.settings, self._responder, self._session, self._read)
        except BaseException:
            os.close(self._fd)
            raise
        finally:
            os.close(far_end)
        self._edges.register(self._fd, select.EPOLLIN | select.EPOLLET)
        self._edges.poll(0)
        self._loop.add_reader(self._edges.fileno(), self._on_edge)
        self.state = "open"
        try:
            self._link.point_to(self._device)
        except OSError:
            self._detach()
            raise

    def _detach(self) -> None:
        if self.state == "open":
            self.state = "closed"
            self._loop.remove_reader(self._edges.fileno())
            self._edges.close()
            self._line.close()
            os.close(self._fd)

    def _grant_access(self) -> None:
        group = self.settings.group
        os.chown(self._device, -1, grp.getgrnam(group).gr_gid if group else os.getegid())
        os.chmod(self._device, 0o660)

    def _on_edge(self) -> None:
        for _, events in self._edges.poll(0):
            self._read(again=bool(events & select.EPOLLHUP))

    def _read(self, again: bool = False) -> None:
        if self.state != "open":
            return
        try:
            data = os.read(self._fd, _READ_SIZE)
        except BlockingIOError:
            return
        except OSError:
            self._master_left()
            return
        self._line.received(data)
        self._check_settings()
        # No new edge will come for what is already waiting; other ports get their turn first.
        if (again or len(data) == _READ_SIZE) and not self._more:
            self._more = self._loop.call_soon(self._read_more)

    def _read_more(self) -> None:
        self._more = None
        self._read(again=True)

    def _check_settings(self) -> None:
        cooked, baud = terminal.keep_raw(self._fd)
        if cooked and self._log_limit.admit("cooked") is not None:
            reason = "it would echo or translate bytes on a real port; open the port raw"
            log.warning("undid the master's terminal settings", port=self.name, reason=reason)
        is_standard = hasattr(termios, f"B{self.settings.baud}")
        if baud and is_standard and baud not in (self.settings.baud, self._warned_baud):
            self._warned_baud = baud
            if self._log_limit.admit("baud") is not None:
                reason = f"it set {baud} and the port has {self.settings.baud}; on a real line it would get no answer"
                log.warning("the master's baud rate differs", port=self.name, reason=reason)

    def _master_left(self) -> None:
        self._line.master_left()
        try:
            terminal.clean_far_end(self._device)
        except (OSError, termios.error):
            # Only root can open a PTY that was left exclusive, so nobody is on it: take a new one.
            self._loop.call_soon(self._replace)
            return
        # Our own close has just made an edge. Take it, and see whether a master came meanwhile.
        if any(events & select.EPOLLHUP and not events & select.EPOLLIN for _, events in self._edges.poll(0)):
            terminal.reset(self._fd, self.settings.baud)
        elif not self._more:
            self._more = self._loop.call_soon(self._read_more)

    def _replace(self) -> None:
        if self.state != "open":
            return
        self._detach()
        try:
            self._attach()
        except (OSError, termios.error) as error:
            log.error("cannot renew the virtual port; restart relaysim", port=self.name, reason=str(error))
