"""A virtual serial port."""

import asyncio
import grp
import os
import select
import termios
from functools import partial
from pathlib import Path
from time import monotonic_ns

from relaysim.device.hooks import Session
from relaysim.errors import RelaysimError
from relaysim.log import RateLimit, log
from relaysim.transport.interface import Responder, Transport
from relaysim.transport.serial import terminal
from relaysim.transport.serial.line import Line
from relaysim.transport.serial.link import Link
from relaysim.transport.settings import PortSettings

_READ_SIZE = 2048


class PtyTransport(Transport):
    """A pseudo-terminal, which masters open by a link.

    We do not hold the far end open, so that we see each master leave.

    With no master there, our end is readable for ever. It is therefore watched edge-triggered,
    through an epoll of its own that the loop watches in turn.
    """

    def __init__(self, settings: PortSettings, responder: Responder) -> None:
        self.settings = settings
        self.name = settings.endpoint
        self._is_open = False
        self._responder = responder
        self._session = Session(self.name)
        self._link = Link(Path(self.name))
        self._loop = asyncio.get_running_loop()
        self._log_limit = RateLimit()
        self._more: asyncio.Handle | None = None

    @property
    def state(self) -> str:
        return "open" if self._is_open else "closed"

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
            terminal.reset(self._fd, self.settings)
            self._grant_access()
            self._edges = select.epoll()
            self._line = Line(self.settings, self._responder, self._session, partial(os.write, self._fd), self._read)
        except BaseException:
            os.close(self._fd)
            raise
        finally:
            os.close(far_end)
        self._edges.register(self._fd, select.EPOLLIN | select.EPOLLET)
        self._edges.poll(0)
        self._loop.add_reader(self._edges.fileno(), self._on_edge)
        self._is_open = True
        try:
            self._link.point_to(self._device)
        except OSError:
            self._detach()
            raise

    def _detach(self) -> None:
        if self._is_open:
            self._is_open = False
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
        if not self._is_open:
            return
        try:
            data = os.read(self._fd, _READ_SIZE)
        except BlockingIOError:
            return
        except OSError:
            self._master_left()
            return
        now = monotonic_ns()
        self._line.compare_master(terminal.read_settings(self._fd, is_pty=True))
        self._line.received(data, now)
        self._keep_raw()
        # No new edge will come for what is already waiting; other ports get their turn first.
        if (again or len(data) == _READ_SIZE) and not self._more:
            self._more = self._loop.call_soon(self._read_more)

    def _read_more(self) -> None:
        self._more = None
        self._read(again=True)

    def _keep_raw(self) -> None:
        if terminal.keep_raw(self._fd) and self._log_limit.admit("cooked") is not None:
            reason = "it would echo or translate bytes on a real port; open the port raw"
            log.warning("undid the master's terminal settings", port=self.name, reason=reason)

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
            terminal.reset(self._fd, self.settings)
        elif not self._more:
            self._more = self._loop.call_soon(self._read_more)

    def _replace(self) -> None:
        if not self._is_open:
            return
        self._detach()
        try:
            self._attach()
        except (OSError, termios.error) as error:
            log.error("cannot renew the virtual port; restart relaysim", port=self.name, reason=str(error))
