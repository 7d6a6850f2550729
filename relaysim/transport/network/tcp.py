"""Modbus over TCP, with MBAP or with the frames of a serial device server."""

import asyncio
from collections import deque
from time import monotonic_ns

from relaysim.device.hooks import Session
from relaysim.modbus.ascii import AsciiFramer
from relaysim.modbus.framing import END, SECOND, Drop, Event, Frame, Framer
from relaysim.modbus.mbap import MbapFramer
from relaysim.modbus.rtu_stream import RtuStreamFramer
from relaysim.transport.interface import RepeatedRead, Reply, Responder
from relaysim.transport.network.server import Connection, ServerTransport

# A client that pipelines gets this many bytes of requests served before the other ports have a turn.
_TURN = 272
_MAX_WAITING_BURSTS = 64
_MAX_REPEATED = 64


def new_framer(framing: str, responder: Responder) -> Framer:
    if framing == "rtu":
        return RtuStreamFramer(responder.is_wide)
    return MbapFramer() if framing == "mbap" else AsciiFramer()


class TcpConnection(Connection):
    """Answers one master's requests in order, and without a serial line's timing."""

    def __init__(self, port: ServerTransport) -> None:
        super().__init__(port)
        self._framer = new_framer(port.settings.framing, port.responder)
        self._session = Session(port.name, tcp=True)
        # Modbus TCP reads that were answered before, by their bytes after the transaction id. It is empty
        # while anything is left over that a new frame must not overtake.
        self._repeated: dict[bytes, RepeatedRead] = {}
        self._unread = b""
        self._client_is_behind = self._client_is_done = False
        # Replies that a fault holds back, and those behind them: when each is due, and its bytes.
        self._waiting: deque[tuple[int, bytes]] = deque()
        self._next_turn: asyncio.Handle | None = None

    @property
    def owes_a_reply(self) -> bool:
        return bool(self._waiting)

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        if self._next_turn:
            self._next_turn.cancel()
        # A master that gave up may have left the bytes that show why.
        for event in self._framer.expire(END):
            if isinstance(event, Drop):
                self._responder.dropped(event)
        self._responder.disconnected(self._session)

    def data_received(self, data: bytes) -> None:
        now = self.last_heard = monotonic_ns()
        if (answer := self._repeated.get(data[2:])) and (pdu := answer(now)):
            self.transport.write(data[:5] + bytes((len(pdu) + 1, data[6])) + pdu)
            return
        repeated, self._repeated = self._repeated, {}
        if len(data) > _TURN or self._unread or self._client_is_behind:
            self._unread += data
            self._take_turn()
            return
        events = self._framer.feed(data, now)
        self._handle(events)
        is_held_up = self._waiting or self._client_is_behind
        if isinstance(self._framer, MbapFramer) and self._framer.is_empty and not is_held_up:
            self._repeated = repeated
            self._remember_read(events)
        if self._waiting or self._framer.deadline:
            self._take_turn()

    def eof_received(self) -> bool:
        self._client_is_done = True
        self._take_turn()
        return True

    def pause_writing(self) -> None:
        self._client_is_behind, self._repeated = True, {}
        self.transport.pause_reading()

    def resume_writing(self) -> None:
        self._client_is_behind = False
        self._plan_turn(0)

    def _remember_read(self, events: list[Event]) -> None:
        match events:
            case [Frame(unit, pdu) as frame] if answer := self._responder.repeated_read(frame):
                if len(self._repeated) >= _MAX_REPEATED:
                    self._repeated.clear()
                self._repeated[self._framer.encode(unit, pdu)[2:]] = answer

    def _handle(self, events: list[Event]) -> None:
        for event in events:
            if isinstance(event, Drop):
                self._responder.dropped(event)
                if event.fatal:
                    self.transport.close()
            elif (reply := self._responder.answer(event, self._session)) is None:
                continue
            elif reply.hang_up:
                self.transport.close()
                return
            elif reply.late or reply.damage or self._waiting:
                self._hold_back(reply, event.transaction)
            elif not self.transport.is_closing():
                self.transport.write(self._framer.encode(reply.unit, reply.pdu, event.transaction))

    def _hold_back(self, reply: Reply, transaction: int) -> None:
        due = max(monotonic_ns() + reply.late, self._waiting[-1][0] if self._waiting else 0)
        for pause, data in reply.bursts(self._framer, transaction):
            due += pause
            self._waiting.append((due, data))

    def _take_turn(self) -> None:
        """The slow path: a backlog, held-back replies, or an unfinished frame that may expire."""
        if self.transport.is_closing():
            return
        now = monotonic_ns()
        if not self._is_blocked():
            data, self._unread = self._unread[:_TURN], self._unread[_TURN:]
            self._handle(self._framer.feed(data, now) if data else self._framer.expire(now))
        while self._waiting and self._waiting[0][0] <= monotonic_ns() and not self.transport.is_closing():
            self.transport.write(self._waiting.popleft()[1])
        if self.transport.is_closing():
            return
        if self._client_is_done:
            if not (self._unread or self._waiting):
                self.transport.close()
        elif self._unread or self._is_blocked():
            self.transport.pause_reading()
        else:
            self.transport.resume_reading()
        dues = [self._waiting[0][0]] if self._waiting else []
        if not self._is_blocked() and (due := now if self._unread else self._framer.deadline):
            dues.append(due)
        if dues:
            self._plan_turn(min(dues) - now)

    def _is_blocked(self) -> bool:
        return self._client_is_behind or len(self._waiting) >= _MAX_WAITING_BURSTS

    def _plan_turn(self, wait: int) -> None:
        if self._next_turn:
            self._next_turn.cancel()
        self._next_turn = self._loop.call_later(max(wait / SECOND, 0.001) if wait > 0 else 0, self._take_turn)
