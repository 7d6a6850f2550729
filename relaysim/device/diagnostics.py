"""Function 8: loop-back, listen-only mode and the standard's counters, for one device on one port."""

from dataclasses import dataclass

from relaysim.modbus.pdu import Code, Refusal
from relaysim.profile.schema import Rules

RESTART = b"\x08\x00\x01"

_LOOP_BACK, _RESTART, _LISTEN_ONLY, _CLEAR_COUNTERS = 0, 1, 4, 10


@dataclass(slots=True)
class LineTally:
    """What every device on a port has heard."""

    good_frames: int = 0
    bad_frames: int = 0


class Diagnostics:
    __slots__ = ("_cleared_at", "_line", "_rules", "exceptions", "listen_only", "messages", "unanswered")

    def __init__(self, rules: Rules, line: LineTally) -> None:
        self._rules = rules
        self._line = line
        self.listen_only = False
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

    def _suits(self, sub_function: int, data: bytes) -> bool:
        if sub_function == _LOOP_BACK:
            return len(data) % 2 == 0
        if self._rules.diagnostic_data == "any":
            return len(data) == 2
        return data == b"\0\0" or (sub_function == _RESTART and data == b"\xff\0")
