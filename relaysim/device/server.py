"""A device as one port sees it: a request PDU in, a reply PDU out."""

from collections.abc import Callable
from functools import partial

from relaysim.device.checks import judge_read
from relaysim.device.device import Device
from relaysim.device.diagnostics import RESTART, Diagnostics, LineTally
from relaysim.device.hooks import Session
from relaysim.device.identification import read_identification, report_server_id
from relaysim.device.registers import Poll, read_registers, write_registers
from relaysim.modbus.pdu import FUNCTION_NAMES, READ_TABLES, Code, Refusal, address_and_count, pack_bits, unpack_bits
from relaysim.modbus.tables import Table

_MAX_BITS_WRITTEN, _MAX_READ_WRITE = 1968, 121
_MAX_POLLS = 32


class Ignored(Exception):
    """A request that the device neither carries out nor answers."""

    def __init__(self, cause: str, reason: str) -> None:
        super().__init__(reason)
        self.cause = cause
        self.reason = reason


class Server:
    """Answers the requests that reach one device through one port."""

    __slots__ = ("_handlers", "_rules", "device", "diagnostics", "polls")

    def __init__(self, device: Device, line: LineTally | None = None) -> None:
        self.device = device
        self._rules = device.profile.rules
        self._handlers = {function: _HANDLERS[function] for function in self._rules.functions}
        self.diagnostics = Diagnostics(self._rules, line or LineTally())
        # By request: the start of its reply, and the read itself.
        self.polls: dict[bytes, tuple[bytes, Poll]] = {}

    def answer(self, pdu: bytes, session: Session, broadcast: bool = False) -> bytes | None:
        """The reply, or None where none is due. Raises Refusal or Ignored."""
        device, diagnostics, function = self.device, self.diagnostics, pdu[0]
        diagnostics.messages += 1
        if event_log := diagnostics.event_log:
            event_log.received(diagnostics.listen_only, broadcast)
        if broadcast or diagnostics.listen_only:
            diagnostics.unanswered += 1
            self._check_heard(pdu, broadcast)
        try:
            handler = self._handlers.get(function)
            if handler is None:
                raise self._unsupported(function)
            for callback in device.hooks.queries:
                callback(session)
            reply = handler(self, pdu, session)
        except Refusal as refusal:
            diagnostics.exceptions += 1
            if event_log:
                event_log.finished(pdu, refusal.code)
            device.run_together([partial(listener, refusal) for listener in device.hooks.refusals])
            raise
        except Exception as error:
            device.report_failure()
            if event_log:
                event_log.finished(pdu, Code.DEVICE_FAILURE)
            raise Refusal(Code.DEVICE_FAILURE, "behaviour-failed", f"a behaviour failed: {error!r}") from None
        if event_log:
            event_log.finished(pdu)
        return None if broadcast else reply

    def _check_heard(self, pdu: bytes, broadcast: bool) -> None:
        if self.diagnostics.listen_only:
            if broadcast or not pdu.startswith(RESTART) or len(pdu) != 5:
                reason = "the device is in listen-only mode; function 8, sub-function 1 ends that"
                raise Ignored("listen-only", reason)
        elif pdu[0] not in self._rules.broadcast or pdu[0] not in self._rules.functions:
            taken = ", ".join(str(code) for code in self._rules.broadcast if code in self._rules.functions)
            reason = f"function {pdu[0]} is not carried out as a broadcast, only {taken or 'none'}"
            raise Ignored("broadcast-not-taken", reason)

    def _unsupported(self, function: int) -> Refusal:
        named = f" ({FUNCTION_NAMES[function]})" if function in FUNCTION_NAMES else ""
        offered = ", ".join(map(str, self._rules.functions))
        reason = f"function {function}{named} is not supported; the device has {offered}"
        return Refusal(Code.ILLEGAL_FUNCTION, "unsupported-function", reason)

    def _check_quantity(self, count: int, limit: int, what: str) -> None:
        if count > limit:
            raise Refusal(self._rules.over_limit, "quantity", f"{count} {what} at once; the device takes {limit}")
        if not count:
            raise Refusal(self._rules.zero_quantity, "quantity", f"0 {what}; ask for 1 to {limit}")

    def _register_bytes(self, table: Table, address: int, count: int, limit: int, verb: str) -> int:
        """How many bytes these registers hold. Raises Refusal if that is more than `limit` 16-bit ones."""
        if self.device.profile.layouts[table].width(address) == 4:
            self._check_quantity(count, max(limit // 2, 1), f"32-bit registers {verb}")
            return 4 * count
        self._check_quantity(count, limit, f"registers {verb}")
        return 2 * count

    def _read_words(self, pdu: bytes, session: Session) -> bytes:
        head, poll = self.polls.get(pdu) or self._prepare_poll(pdu)
        return head + poll.read(session)

    def _prepare_poll(self, pdu: bytes) -> tuple[bytes, Poll]:
        address, count = _fields(pdu)
        table = READ_TABLES[pdu[0]]
        length = self._register_bytes(table, address, count, self._rules.max_read, "read")
        if len(self.polls) >= _MAX_POLLS:
            self.polls.clear()
        self.polls[pdu] = bytes((pdu[0], length)), Poll(self.device, table, address, count)
        return self.polls[pdu]

    def _read_bits(self, pdu: bytes, session: Session) -> bytes:
        address, count = _fields(pdu)
        self._check_quantity(count, self._rules.max_read_bits, "bits read")
        packed = pack_bits(read_registers(self.device, READ_TABLES[pdu[0]], address, count, session))
        return bytes((pdu[0], len(packed))) + packed

    def _write_coil(self, pdu: bytes, session: Session) -> bytes:
        address, value = _fields(pdu)
        if value not in (0x0000, 0xFF00):
            raise Refusal(Code.ILLEGAL_VALUE, "malformed", f"a coil takes FF00 (on) or 0000 (off), not {value:04X}")
        write_registers(self.device, Table.COILS, address, bytes((0, bool(value))), session)
        return pdu

    def _write_word(self, pdu: bytes, session: Session) -> bytes:
        address = int.from_bytes(pdu[1:3])
        length = 3 + self.device.profile.layouts[Table.HOLDING].width(address)
        if len(pdu) != length:
            raise _wrong_length(pdu, length)
        write_registers(self.device, Table.HOLDING, address, pdu[3:], session)
        return pdu

    def _write_coils(self, pdu: bytes, session: Session) -> bytes:
        address, count = _block_fields(pdu, 1)
        self._check_quantity(count, _MAX_BITS_WRITTEN, "coils written")
        packed = _payload(pdu, 5, count, (count + 7) // 8)
        write_registers(self.device, Table.COILS, address, unpack_bits(packed, count), session)
        return pdu[:5]

    def _write_words(self, pdu: bytes, session: Session) -> bytes:
        address, count = _block_fields(pdu, 1)
        length = self._register_bytes(Table.HOLDING, address, count, self._rules.max_write, "written")
        write_registers(self.device, Table.HOLDING, address, _payload(pdu, 5, count, length), session)
        return pdu[:5]

    def _mask_write(self, pdu: bytes, session: Session) -> bytes:
        if len(pdu) != 7:
            raise _wrong_length(pdu, 7)
        address, (keep, add) = int.from_bytes(pdu[1:3]), address_and_count(pdu, 3)
        old = int.from_bytes(read_registers(self.device, Table.HOLDING, address, 1, session)[-2:])
        write_registers(self.device, Table.HOLDING, address, (old & keep | add & ~keep).to_bytes(2), session)
        return pdu

    def _write_then_read(self, pdu: bytes, session: Session) -> bytes:
        write_address, write_count = _block_fields(pdu, 5)
        address, count = address_and_count(pdu, 1)
        length = self._register_bytes(Table.HOLDING, address, count, self._rules.max_read, "read")
        limit = min(self._rules.max_write, _MAX_READ_WRITE)
        write_length = self._register_bytes(Table.HOLDING, write_address, write_count, limit, "written")
        data = _payload(pdu, 9, write_count, write_length)
        if refusal := judge_read(self.device.profile, Table.HOLDING, address, count):
            raise refusal
        write_registers(self.device, Table.HOLDING, write_address, data, session)
        return bytes((23, length)) + read_registers(self.device, Table.HOLDING, address, count, session)

    def _server_id(self, pdu: bytes, _: Session) -> bytes:
        _require_no_data(pdu)
        return report_server_id(self.device.profile)

    def _exception_status(self, pdu: bytes, _: Session) -> bytes:
        _require_no_data(pdu)
        if not (point := self.device.profile.exception_status):
            return bytes((7, 0))
        self.device.refresh(point.table, point.address, point.size)
        return bytes((7, int(self.device.raw(point)) & 0xFF))

    def _events(self, pdu: bytes, _: Session) -> bytes:
        _require_no_data(pdu)
        return self.diagnostics.report_events(pdu[0])


_HANDLERS: dict[int, Callable[[Server, bytes, Session], bytes | None]] = {
    1: Server._read_bits,
    2: Server._read_bits,
    3: Server._read_words,
    4: Server._read_words,
    5: Server._write_coil,
    6: Server._write_word,
    7: Server._exception_status,
    8: lambda server, pdu, _: server.diagnostics.answer(pdu),
    11: Server._events,
    12: Server._events,
    15: Server._write_coils,
    16: Server._write_words,
    17: Server._server_id,
    22: Server._mask_write,
    23: Server._write_then_read,
    43: lambda server, pdu, _: read_identification(server.device.profile, pdu),
}


def _wrong_length(pdu: bytes, expected: int) -> Refusal:
    reason = f"function {pdu[0]} has {len(pdu) - 1} bytes after the function code, and needs {expected - 1}"
    return Refusal(Code.ILLEGAL_VALUE, "malformed", reason)


def _require_no_data(pdu: bytes) -> None:
    if len(pdu) != 1:
        raise _wrong_length(pdu, 1)


def _fields(pdu: bytes) -> tuple[int, ...]:
    if len(pdu) != 5:
        raise _wrong_length(pdu, 5)
    return address_and_count(pdu, 1)


def _block_fields(pdu: bytes, at: int) -> tuple[int, ...]:
    if len(pdu) < at + 4:
        raise _wrong_length(pdu, at + 5)
    return address_and_count(pdu, at)


def _payload(pdu: bytes, at: int, count: int, size: int) -> bytes:
    """The data after the byte count at `at`, if the count, the quantity and the length agree."""
    stated, data = pdu[at] if len(pdu) > at else 0, pdu[at + 1 :]
    if not stated == len(data) == size:
        reason = f"a quantity of {count} needs {size} bytes, but the byte count is {stated} and {len(data)} came"
        raise Refusal(Code.ILLEGAL_VALUE, "byte-count", reason)
    return data
