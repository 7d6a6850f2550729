"""The timing of a serial line, real or virtual: when a frame has ended, and when its reply goes out."""

import os
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic_ns

from relaysim.device.hooks import Session
from relaysim.modbus.ascii import AsciiFramer
from relaysim.modbus.framing import MILLISECOND, Drop, Event, Framer, character_time, silence_time
from relaysim.modbus.rtu import RtuFramer
from relaysim.transport.interface import Reply, Responder
from relaysim.transport.serial.echo import EchoFilter
from relaysim.transport.serial.timer import PreciseTimer
from relaysim.transport.settings import PortSettings

_MAX_WAITING_REPLIES = 64
# At wire speed, a flood may put the line no more than this many characters ahead of real time.
_MAX_BACKLOG = 600
# A core that sleeps through a whole silence wakes late and cold, so it is also woken this many ns before the end.
_WARM_UP = 250_000


@dataclass(slots=True)
class _Outgoing:
    # When each part is due, and its bytes.
    parts: deque[tuple[int, bytes]]
    yields_to_master: bool


class Line:
    """The port passes on what it reads to `received`; `read_now` makes it do so for all that is waiting."""

    def __init__(
        self, fd: int, settings: PortSettings, responder: Responder, session: Session, read_now: Callable[[], None]
    ) -> None:
        self._fd = fd
        self._responder = responder
        self._session = session
        self._read_now = read_now
        self._timer = PreciseTimer(self._on_timer)
        self._outbox: list[_Outgoing] = []
        self._reply_ended = self._query_ends = 0
        self.configure(settings)

    def configure(self, settings: PortSettings) -> None:
        patience = int(settings.patience_ms * MILLISECOND) if settings.timing == "tolerant" else 0
        is_rtu = settings.framing == "rtu"
        self._framer: Framer = RtuFramer(settings.baud, patience) if is_rtu else AsciiFramer()
        self._silence = silence_time(settings.baud) if is_rtu else 0
        self._character = character_time(settings.baud)
        self._paced = settings.wire_speed and settings.kind == "pty"
        self._on_a_wire = settings.kind == "serial"
        self._echo = EchoFilter() if settings.echo else None

    @property
    def idle(self) -> bool:
        return not self._outbox and monotonic_ns() >= self._reply_ended

    def received(self, data: bytes) -> None:
        now = monotonic_ns()
        if self._echo and not (data := self._echo.strip(data, now)):
            return
        if self._outbox:
            self._give_way()
        if self._framer.deadline is None and now < self._reply_ended + self._silence:
            self._responder.too_soon()
        if self._paced:
            ends = max(now, self._query_ends) + len(data) * self._character
            now = self._query_ends = min(ends, now + _MAX_BACKLOG * self._character)
        self._handle(self._framer.feed(data, now))
        self._send_and_wait()

    def master_left(self) -> None:
        """Carry out what the master sent before it closed the port, and keep nothing for the next one."""
        while self._framer.deadline is not None:
            self._handle(self._framer.expire(self._framer.deadline))
        self._outbox.clear()
        self._reply_ended = self._query_ends = 0
        self._timer.set(None)

    def close(self) -> None:
        self._outbox.clear()
        self._timer.close()

    def _on_timer(self) -> None:
        # Taken before the read, so that silence is declared only for a time that the read has covered.
        now = monotonic_ns()
        self._read_now()
        self._handle(self._framer.expire(now), silent_until=now)
        self._send_and_wait()

    def _handle(self, events: list[Event], silent_until: int = 0) -> None:
        for event in events:
            if isinstance(event, Drop):
                self._responder.dropped(event)
                continue
            if self._outbox:
                self._give_way()
            if not (reply := self._responder.answer(event, self._session)):
                continue
            is_plain = len(events) == 1 and not (self._outbox or self._paced or reply.damage or reply.late)
            # The usual reply is due already, and would only lose time in the outbox.
            if is_plain and event.ended + reply.delay <= silent_until:
                self._write(self._framer.encode(reply.unit, reply.pdu), monotonic_ns())
            else:
                self._queue(reply, event.ended)

    def _queue(self, reply: Reply, query_ended: int) -> None:
        if len(self._outbox) >= _MAX_WAITING_REPLIES:
            self._responder.dropped(Drop("reply-backlog", f"{_MAX_WAITING_REPLIES} late replies are already waiting"))
            return
        due = query_ended + reply.delay + reply.late
        parts: deque[tuple[int, bytes]] = deque()
        for pause, data in reply.bursts(self._framer):
            due += pause
            # At wire speed each byte arrives when its last bit would, in parts of half a millisecond or more.
            size = max(1, MILLISECOND // 2 // self._character) if self._paced else len(data)
            for start in range(0, len(data), size):
                part = data[start : start + size]
                due += len(part) * self._character if self._paced else 0
                parts.append((due, part))
                due += len(part) * self._character if self._on_a_wire else 0
        self._outbox.append(_Outgoing(parts, yields_to_master=not reply.late))

    def _give_way(self) -> None:
        for outgoing in [each for each in self._outbox if each.yields_to_master]:
            self._outbox.remove(outgoing)
            reason = "the master began its next frame before the reply was due; is its time-out too short?"
            self._responder.dropped(Drop("reply-overtaken", reason, b"".join(part for _, part in outgoing.parts)))
            self._responder.too_soon()

    def _send_and_wait(self) -> None:
        deadline = self._framer.deadline
        if deadline and deadline - monotonic_ns() > 2 * _WARM_UP:
            deadline -= _WARM_UP
        while self._outbox:
            outgoing = min(self._outbox, key=lambda each: each.parts[0][0])
            due, now = outgoing.parts[0][0], monotonic_ns()
            if due > now:
                deadline = min(due, deadline or due)
                break
            outgoing.yields_to_master = False
            data = outgoing.parts.popleft()[1]
            if not self._write(data, now) or not outgoing.parts:
                self._outbox.remove(outgoing)
        self._timer.set(deadline)

    def _write(self, data: bytes, now: int) -> bool:
        try:
            written = os.write(self._fd, data)
        except OSError:
            # A full buffer loses bytes, as a real receiver's would; a lost port shows when it is next read.
            written = 0
        self._reply_ended = now + (written * self._character if self._on_a_wire else 0)
        if self._echo:
            self._echo.expect(data[:written], now, self._reply_ended)
        if written < len(data):
            self._responder.dropped(Drop("reply-unread", "the port takes no more bytes: nobody reads them", data))
        return written == len(data)
