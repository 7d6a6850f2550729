"""Functions 8, 11 and 12: loop-back, listen-only mode, counters and the event log, for one device on one port."""

from collections import deque
from dataclasses import dataclass

from relaysim.modbus.pdu import Code, Refusal
from relaysim.profile.schema import Rules

RESTART = b"\x08\x00\x01"

_LOOP_BACK, _RESTART, _LISTEN_ONLY, _CLEAR_COUNTERS = 0, 1, 4, 10
# The event bytes and their flags.
_RECEIVED, _SENT, _BEGAN_LISTENING, _RESTARTED = 0x80, 0x40, 0x04, 0x00
_WHILE_LISTENING, _BROADCAST = 0x20, 0x40
_EXCEPTION_BITS = {1: 1, 2: 1, 3: 1, 4: 2, 5: 4, 6: 4, 7: 8}


@dataclass(slots=True)
class LineTally:
    """What every device on a port has heard."""

    good_frames: int = 0
    bad_frames: int = 0


class EventLog:
    """The count of completed messages, and the latest 64 event bytes, which functions 11 and 12 report."""

    def __init__(self) -> None:
        self.completed = 0
        # Newest first.
        self.events: deque[int] = deque(maxlen=64)

    def received(self, listen_only: bool, broadcast: bool) -> None:
        self.events.appendleft(_RECEIVED | _WHILE_LISTENING * listen_only | _BROADCAST * broadcast)

    def finished(self, pdu: bytes, code: int = 0) -> None:
        """Note that a request was carried out, or was refused with `code`."""
        sub_function = int.from_bytes(pdu[1:3]) if pdu[0] == 8 and not code else None
        self.events.appendleft(_SENT | _EXCEPTION_BITS.get(code, 0))
        if sub_function == _RESTART and pdu[3] == 0xFF:
            self.events.clear()
        if sub_function in (_RESTART, _LISTEN_ONLY):
            self.events.appendleft(_RESTARTED if sub_function == _RESTART else _BEGAN_LISTENING)
        if sub_function in (_RESTART, _CLEAR_COUNTERS):
            self.completed = 0
        elif not code and pdu[0] not in (11, 12):
            self.completed += 1


class Diagnostics:
    """The counters and the listen-only mode of one device on one port."""

    __slots__ = ("_cleared_at", "_line", "_rules", "event_log", "exceptions", "listen_only", "messages", "unanswered")

    def __init__(self, rules: Rules, line: LineTally) -> None:
        self._rules = rules
        self._line = line
        self.listen_only = False
        # Kept only for a device that can be asked for it.
        self.event_log = EventLog() if 11 in rules.functions or 12 in rules.functions else None
        self._clear()

    def _clear(self) -> None:
        self._cleared_at = LineTally(self._line.good_frames, self._line.bad_frames)
        self.messages = self.exceptions = self.unanswered = 0

    def answer(self, pdu: bytes) -> bytes | None:
        if len(pdu) < 3:
            raise Refusal(Code.ILLEGAL_VALUE, "malformed", "function 8 needs a two-byte sub-function")
        sub_function, data = int.from_bytes(pdu[1:3]), pdu[3:]
        if sub_function not in self._rules.diagnostics:
            offered = ", ".join(map(str, self._rules.diagnostics))
            reason = f"function 8 has no sub-function {sub_function} on this device, only {offered}"
            raise Refusal(Code.ILLEGAL_FUNCTION, "unsupported-function", reason)
        if not self._suits(sub_function, data):
            reason = f"the data {data.hex(' ').upper() or '(none)'} does not suit sub-function {sub_function}"
            raise Refusal(Code.ILLEGAL_VALUE, "malformed", reason)
        if sub_function == _LOOP_BACK:
            return pdu
        if sub_function == _LISTEN_ONLY:
            self.listen_only = True
            return None
        if sub_function in (_RESTART, _CLEAR_COUNTERS):
            was_listening, self.listen_only = self.listen_only, False
            self._clear()
            return None if was_listening else pdu
        counters = {
            11: self._line.good_frames - self._cleared_at.good_frames,
            12: self._line.bad_frames - self._cleared_at.bad_frames,
            13: self.exceptions,
            14: self.messages,
            15: self.unanswered,
        }
        return pdu[:3] + (counters.get(sub_function, 0) & 0xFFFF).to_bytes(2)

    def report_events(self, function: int) -> bytes:
        """The reply to function 11 or 12. The status word is 0, as no command is ever still running."""
        assert self.event_log
        status_and_count = (self.event_log.completed & 0xFFFF).to_bytes(4)
        if function == 11:
            return bytes((11,)) + status_and_count
        messages = (self._line.good_frames - self._cleared_at.good_frames & 0xFFFF).to_bytes(2)
        body = status_and_count + messages + bytes(self.event_log.events)
        return bytes((12, len(body))) + body

    def _suits(self, sub_function: int, data: bytes) -> bool:
        if sub_function == _LOOP_BACK:
            return len(data) % 2 == 0
        if self._rules.diagnostic_data == "any":
            return len(data) == 2
        return data == b"\0\0" or (sub_function == _RESTART and data == b"\xff\0")
