"""Modbus over UDP, where each datagram holds whole frames."""

import asyncio
import dataclasses
import socket
from time import monotonic_ns
from typing import Any, cast

from relaysim.device.hooks import Session
from relaysim.modbus.ascii import MAX_FRAME
from relaysim.modbus.framing import END, MILLISECOND, SECOND, Drop, Framer
from relaysim.transport.interface import Burst, Reply, Responder, Transport
from relaysim.transport.network.listener import bind, bound_address
from relaysim.transport.network.tcp import new_framer
from relaysim.transport.settings import PortSettings, parse_address

_MAX_WAITING_REPLIES = 64


class UdpTransport(Transport, asyncio.DatagramProtocol):
    """Answers each request with a datagram to its sender. A sender's address and port stand for a connection."""

    def __init__(self, settings: PortSettings, responder: Responder) -> None:
        self.settings = settings
        self.name = settings.name
        self._responder = responder
        self._loop = asyncio.get_running_loop()
        # The masters, with the one that was heard longest ago first.
        self._masters: dict[Any, tuple[Session, Framer]] = {}
        self._waiting: set[asyncio.Task[None]] = set()

    @property
    def state(self) -> str:
        return "open"

    async def open(self) -> None:
        bound = await asyncio.to_thread(bind, parse_address(self.settings.endpoint), socket.SOCK_DGRAM)
        self.name = dataclasses.replace(self.settings, endpoint=str(bound_address(bound))).name
        self._socket, _ = await self._loop.create_datagram_endpoint(lambda: self, sock=bound)

    def reconfigure(self, settings: PortSettings) -> None:
        if settings.framing != self.settings.framing:
            self._forget_masters(keep=0)
        self.settings = settings

    async def close(self) -> None:
        for task in self._waiting:
            task.cancel()
        self._socket.abort()
        self._forget_masters(keep=0)
        await asyncio.sleep(0)

    def datagram_received(self, data: bytes, sender: Any) -> None:
        if len(data) > MAX_FRAME:
            reason = f"a datagram of {len(data)} bytes is longer than any frame; send one request in each"
            self._responder.dropped(Drop("too-long", reason, data[:MAX_FRAME]))
            return
        if not (master := self._masters.pop(sender, None)):
            self._forget_masters(keep=self.settings.max_connections - 1)
            master = Session(self.name, tcp=True), new_framer(self.settings.framing, self._responder)
        session, framer = self._masters[sender] = master
        for event in framer.feed(data, monotonic_ns()) + framer.expire(END):
            if isinstance(event, Drop):
                self._responder.dropped(event)
            elif reply := self._responder.answer(event, session):
                self._reply(reply, framer, event.transaction, sender)

    def _reply(self, reply: Reply, framer: Framer, transaction: int, sender: Any) -> None:
        if not (reply.late or reply.damage):
            self._send(framer.encode(reply.unit, reply.pdu, transaction), sender)
        elif len(self._waiting) >= _MAX_WAITING_REPLIES:
            self._responder.dropped(Drop("reply-backlog", f"{_MAX_WAITING_REPLIES} late replies are already waiting"))
        else:
            task = self._loop.create_task(self._send_slowly(reply.late, reply.bursts(framer, transaction), sender))
            self._waiting.add(task)
            task.add_done_callback(self._waiting.discard)

    async def _send_slowly(self, late: int, bursts: list[Burst], sender: Any) -> None:
        due = monotonic_ns() + late
        for pause, data in bursts:
            due += pause
            # uvloop's timers may fire early.
            while (left := due - monotonic_ns()) > 0:
                await asyncio.sleep(max(left, MILLISECOND) / SECOND)
            self._send(data, sender)

    def _send(self, data: bytes, sender: Any) -> None:
        # What the network cannot take is lost, as any datagram may be, and is not piled up.
        if not cast(asyncio.WriteTransport, self._socket).get_write_buffer_size():
            self._socket.sendto(data, sender)

    def _forget_masters(self, keep: int) -> None:
        while len(self._masters) > keep:
            session, _ = self._masters.pop(next(iter(self._masters)))
            self._responder.disconnected(session)
