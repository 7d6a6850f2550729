"""What all ports with TCP connections share: listening, the cap on connections, and closing idle ones."""

import asyncio
import contextlib
import dataclasses
import math
import socket
import struct
from collections.abc import Callable
from time import monotonic_ns
from typing import cast

from relaysim.errors import RelaysimError
from relaysim.log import log
from relaysim.modbus.framing import SECOND, Drop
from relaysim.transport.interface import Responder, Transport
from relaysim.transport.network.listener import BACKLOG, bind, bound_address, listen
from relaysim.transport.settings import PortSettings, parse_address

_WRITE_BUFFER = 32 * 1024


class ServerTransport(Transport):
    """Accepts connections, and serves each with a Connection of the given class."""

    def __init__(
        self, settings: PortSettings, responder: Responder, connection: Callable[["ServerTransport"], "Connection"]
    ) -> None:
        self.settings = settings
        self.name = settings.name
        self.responder = responder
        self.connections: set[Connection] = set()
        self._new_connection = connection
        self._is_refusing = False
        self._refusal_ends: asyncio.TimerHandle | None = None

    @property
    def state(self) -> str:
        return f"{'refusing' if self._is_refusing else 'open'}, {len(self.connections)} connected"

    async def open(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._socket = await asyncio.to_thread(listen, parse_address(self.settings.endpoint))
        self._address = bound_address(self._socket)
        self.name = dataclasses.replace(self.settings, endpoint=str(self._address)).name
        self._start_serving()
        await self._serving

    def reconfigure(self, settings: PortSettings) -> None:
        reframed, self.settings = settings.framing != self.settings.framing, settings
        for connection in list(self.connections):
            connection.transport.abort() if reframed else connection.reconfigure()

    def refuse_connections(self, seconds: float) -> None:
        if self._refusal_ends:
            self._refusal_ends.cancel()
        if 0 < seconds < math.inf:
            self._refusal_ends = self._loop.call_later(seconds, self.refuse_connections, 0)
        if self._is_refusing == bool(seconds):
            return
        try:
            if seconds:
                self._stop_serving()
                # Bound but not listening, it keeps the port number while the kernel refuses each master.
                self._socket = bind(self._address, socket.SOCK_STREAM)
            else:
                self._socket.listen(BACKLOG)
                self._start_serving()
            self._is_refusing = bool(seconds)
        except (OSError, RelaysimError) as error:
            self._is_refusing = True
            log.error("cannot take the port back; restart relaysim", port=self.name, reason=str(error))

    async def close(self) -> None:
        if self._refusal_ends:
            self._refusal_ends.cancel()
        self._stop_serving()
        for connection in list(self.connections):
            connection.transport.abort()
        await asyncio.sleep(0)

    def admit(self, connection: "Connection") -> None:
        # As the TCP guide advises: a master that keeps reconnecting then cannot lock itself out.
        while len(self.connections) >= self.settings.max_connections:
            idlest = min(self.connections, key=lambda each: each.last_heard)
            self.connections.discard(idlest)
            idlest.transport.abort()
            reason = f"closed the longest idle of {self.settings.max_connections} connections; see `max_connections`"
            self.responder.dropped(Drop("connection-limit", reason))
        self.connections.add(connection)

    def _start_serving(self) -> None:
        # Inherited by each connection: a master whose PC was switched off must not keep its place for ever.
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        self._serving = self._loop.create_task(self._serve())

    async def _serve(self) -> asyncio.Server:
        return await self._loop.create_server(lambda: self._new_connection(self), sock=self._socket, backlog=BACKLOG)

    def _stop_serving(self) -> None:
        if not (self._serving.cancel() or self._serving.cancelled()):
            self._serving.result().close()
        self._socket.close()


class Connection(asyncio.Protocol):
    """One master's connection. A subclass reads from it, and notes the time of each read in `last_heard`."""

    def __init__(self, port: ServerTransport) -> None:
        self._port = port
        self._responder = port.responder
        self._loop = asyncio.get_running_loop()
        self.last_heard = monotonic_ns()
        self._idle_check: asyncio.TimerHandle | None = None

    @property
    def owes_a_reply(self) -> bool:
        raise NotImplementedError

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)
        if not self._responder.accepts_connection():
            # With no time to linger, the close is a reset, which is the nearest to a refusal by now.
            with contextlib.suppress(OSError):
                transport.get_extra_info("socket").setsockopt(
                    socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0)
                )
            self.transport.abort()
            return
        self.transport.set_write_buffer_limits(_WRITE_BUFFER)
        self._port.admit(self)
        self._close_if_idle()

    def connection_lost(self, exc: Exception | None) -> None:
        self._port.connections.discard(self)
        if self._idle_check:
            self._idle_check.cancel()

    def reconfigure(self) -> None:
        """Follow the port's new settings, whose framing is the same."""
        self._close_if_idle()

    def _close_if_idle(self) -> None:
        if self._idle_check:
            self._idle_check.cancel()
        if not (timeout := self._port.settings.idle_timeout):
            return
        left = timeout if self.owes_a_reply else timeout - (monotonic_ns() - self.last_heard) / SECOND
        if left > 0:
            self._idle_check = self._loop.call_later(max(left, 0.001), self._close_if_idle)
        else:
            reason = f"closed a connection that sent nothing for {timeout:g} s; see `idle_timeout`"
            self._responder.dropped(Drop("idle-timeout", reason))
            self.transport.abort()
