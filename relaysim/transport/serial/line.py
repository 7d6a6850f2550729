"""The timing of a serial line, real or virtual: when a frame has ended, and when its reply goes out."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic_ns

from relaysim.device.hooks import Session
from relaysim.modbus.ascii import AsciiFramer
from relaysim.modbus.framing import END, MILLISECOND, Drop, Event, Frame, Framer, silence_time
from relaysim.modbus.rtu import RtuFramer
from relaysim.transport.interface import Reply, Responder
from relaysim.transport.serial.echo import EchoDetector, EchoFilter
from relaysim.transport.serial.mismatch import LineSettings, describe_mismatch
from relaysim.transport.serial.timer import PreciseTimer
from relaysim.transport.settings import PortSettings

_MAX_WAITING_REPLIES = 64
# At wire speed, a flood may put the line no more than this many characters ahead of real time.
_MAX_BACKLOG = 600
# A core that sleeps through a whole silence wakes late and cold, so it stays awake for this many ns before a deadline.
_WARM_UP = 250_000
# Waking and answering a read can take this many ns, so that is begun before the silence ends.
_LEAD = 500_000
_ECHO_ADVICE = "our own replies come back, so the adapter hears itself; they are now ignored, but set `echo: true`"


@dataclass(slots=True)
class _Outgoing:
    """A reply that is not due yet, or is only partly sent."""

    # When each part is due, and its bytes.
    parts: deque[tuple[int, bytes]]
    yields_to_master: bool


class Line:
    """Turns a serial port's bytes into frames, and sends each reply at its time.

    The port passes on what it reads to `received`, and `read_now` makes it do so for all that is
    waiting. `write` returns how many bytes it took. `on_a_wire` says that sending them takes time,
    and `hang_up` closes the connection on a port that has one.
    """

    def __init__(
        self,
        settings: PortSettings,
        responder: Responder,
        session: Session,
        write: Callable[[bytes], int],
        read_now: Callable[[], None],
        on_a_wire: bool = False,
        hang_up: Callable[[], None] = lambda: None,
    ) -> None:
        self._responder = responder
        self._session = session
        self._write_to_port = write
        self._read_now = read_now
        self._on_a_wire = on_a_wire
        self._hang_up = hang_up
        self._timer = PreciseTimer(self._on_timer)
        self._outbox: list[_Outgoing] = []
        self._reply_ended = self._query_ends = 0
        self._mismatch = ""
        self._echo: EchoFilter | None
        self._detector: EchoDetector
        self.configure(settings)

    def configure(self, settings: PortSettings) -> None:
        self._settings = settings
        self._master: LineSettings | None = None
        self._framer = self._new_framer()
        self._silence = silence_time(settings.baud) if settings.framing == "rtu" else 0
        self._character = settings.character_time
        self._paced = settings.wire_speed and not self._on_a_wire
        self._is_tolerant = settings.timing == "tolerant"
        self._forget_echo()

    @property
    def idle(self) -> bool:
        return not self._outbox and monotonic_ns() >= self._reply_ended

    def compare_master(self, master: LineSettings) -> None:
        """Take the settings that the master has chosen, on a port that can see them. Call it before `received`."""
        if master != self._master:
            self._master, self._mismatch = master, describe_mismatch(master, self._settings)
            if not self._mismatch:
                self._responder.warn("master-settings", "")

    def received(self, data: bytes, now: int = 0) -> None:
        """`now` is when the bytes were read, if the port has done other work since."""
        now = now or monotonic_ns()
        if self._echo and not (data := self._echo.strip(data, now)):
            return
        if not self._echo and self._detector.is_echo(data, now):
            # The framer may hold the echo's first pieces.
            self._echo, self._framer = EchoFilter(), self._new_framer()
            self._responder.warn("echo", _ECHO_ADVICE)
            return
        # Bytes 00 alone may be a break, or the late end of the frame just taken, and not the master's next frame.
        if any(data) or not self._is_tolerant:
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
        self._handle(self._framer.expire(END))
        self._forget_echo()
        self._outbox.clear()
        self._reply_ended = self._query_ends = 0
        self._timer.set(None)

    def close(self) -> None:
        self._outbox.clear()
        self._timer.close()

    def _new_framer(self) -> Framer:
        settings = self._settings
        if settings.framing == "rtu":
            return RtuFramer(settings.baud, settings.patience, self._responder.is_wide, lead=_LEAD)
        return AsciiFramer()

    def _forget_echo(self) -> None:
        settings = self._settings
        self._echo = EchoFilter() if settings.echo else None
        # Only a real port is likely to echo, so a master on any other is left in peace for longer.
        self._detector = EchoDetector(self._character, repeats=2 if settings.kind == "serial" else 20)
        self._responder.warn("echo", "")

    def _on_timer(self) -> None:
        # Taken before the read, so that silence is declared only for a time that the read has covered.
        now = monotonic_ns()
        self._read_now()
        self._handle(self._framer.expire(now))
        self._send_and_wait()

    def _handle(self, events: list[Event]) -> None:
        for event in events:
            if isinstance(event, Drop):
                self._responder.dropped(event)
                continue
            if self._outbox:
                self._give_way()
            if self._mismatch:
                self._responder.warn("master-settings", self._mismatch)
                if self._settings.mismatch == "silence":
                    data = self._framer.encode(event.unit, event.pdu)
                    self._responder.dropped(Drop("master-settings", self._mismatch, data))
                    continue
            if reply := self._responder.answer(event, self._session):
                self._send(reply, event)

    def _send(self, reply: Reply, query: Frame) -> None:
        if reply.hang_up:
            self._hang_up()
            return
        if not self._echo:
            due = max(query.ended + reply.delay, monotonic_ns())
            self._detector.add_probe(reply, self._framer, due)
            if not (reply.damage or reply.late):
                data = self._framer.encode(reply.unit, reply.pdu)
                self._detector.watch(data, due, equals_query=reply.pdu == query.pdu)
        self._queue(reply, query.ended)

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
        wake = self._framer.deadline and self._framer.deadline - _LEAD
        while self._outbox:
            outgoing = min(self._outbox, key=lambda each: each.parts[0][0])
            due, now = outgoing.parts[0][0], monotonic_ns()
            if due > now:
                wake = min(due - _WARM_UP, wake or due)
                break
            outgoing.yields_to_master = False
            data = outgoing.parts.popleft()[1]
            if not self._write(data, now) or not outgoing.parts:
                self._outbox.remove(outgoing)
        # Within the last stretch this time has passed, so the loop keeps turning and serves the other ports too.
        self._timer.set(wake)

    def _write(self, data: bytes, now: int) -> bool:
        try:
            written = self._write_to_port(data)
        except OSError:
            # A full buffer loses bytes, as a real receiver's would; a lost port shows when it is next read.
            written = 0
        self._reply_ended = now + (written * self._character if self._on_a_wire else 0)
        if self._echo:
            self._echo.expect(data[:written], now, self._reply_ended)
        if written < len(data):
            self._responder.dropped(Drop("reply-unread", "the port takes no more bytes: nobody reads them", data))
        return written == len(data)
