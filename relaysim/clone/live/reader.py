"""Reads of a live device: kept within the allowed registers, repeated when it is busy, and never asked twice."""

import time
from collections.abc import Callable, Mapping, Sequence

from relaysim.clone.findings import READ_FUNCTIONS
from relaysim.clone.live.link import LinkLost, ReadOnlyLink
from relaysim.clone.observation import ANSWERED, BUSY, GATEWAY, code_of
from relaysim.clone.traffic.messages import Exchange
from relaysim.modbus.pdu import EXCEPTION_FLAG, Code, address_and_count
from relaysim.modbus.tables import Table

_BUSY_WAITS = (0.1, 0.3, 1.0)


class NoReply(LinkLost):
    """The device has never answered, not even with an exception."""


class Reader:
    """Hands each reply to `keep`, and tells the caller only its exception code."""

    def __init__(
        self, link: ReadOnlyLink, allowed: Mapping[Table, Sequence[range]], keep: Callable[[Exchange], object]
    ) -> None:
        self.allowed = allowed
        self.queries = 0
        # The reads that got no reply while the device went on answering others.
        self.ignored = 0
        self._link, self._keep = link, keep
        self._codes: dict[tuple[Table, int, int], int] = {}
        self._last_good: bytes | None = None

    def allows(self, table: Table, address: int, count: int) -> bool:
        return any(span.start <= address and address + count <= span.stop for span in self.allowed.get(table, ()))

    def code(self, table: Table, address: int, count: int) -> int:
        """A read that the device ignores counts as refused with 02. Raises LinkLost."""
        if (table, address, count) not in self._codes:
            self._codes[table, address, count] = self.read_anew(table, address, count)
        return self._codes[table, address, count]

    def read_anew(self, table: Table, address: int, count: int) -> int:
        function = READ_FUNCTIONS[table]
        exchange = self._ask(table, address, count) or self._ask(table, address, count)
        if exchange is None:
            self._require_device()
            self.ignored += 1
            query = bytes((function,)) + address.to_bytes(2) + count.to_bytes(2)
            reply = bytes((function | EXCEPTION_FLAG, Code.ILLEGAL_ADDRESS))
            exchange = Exchange("", self._link.unit, self._link.settings.framing, query, reply)
        elif self._last_good is None or code_of(exchange.reply) == ANSWERED:
            self._last_good = exchange.query
        self._keep(exchange)
        return code_of(exchange.reply)

    def probe(self, table: Table, address: int, count: int) -> bool:
        """A read outside the standard's quantities, which a device may well ignore. True if it replied."""
        exchange = self._ask(table, address, count)
        if exchange:
            self._keep(exchange)
        return exchange is not None

    def _ask(self, table: Table, address: int, count: int) -> Exchange | None:
        if count and not self.allows(table, address, count):
            raise ValueError(f"{count} from address {address} of {table.key} lies outside what may be read")
        for wait in (0, *_BUSY_WAITS):
            time.sleep(wait)
            self.queries += 1
            exchange = self._link.read(READ_FUNCTIONS[table], address, count)
            if exchange is None or code_of(exchange.reply) in GATEWAY:
                return None
            if code_of(exchange.reply) not in BUSY:
                break
        return exchange

    def _require_device(self) -> None:
        link = self._link
        where = f"unit {link.unit} on {link.settings.endpoint} ({link.settings.describe()})"
        if self._last_good is None:
            settings = "baud rate, parity and wiring" if link.settings.is_serial_line else "--framing"
            raise NoReply(f"{where} does not answer; check the unit id, the first register and the {settings}")
        exchange = link.read(self._last_good[0], *address_and_count(self._last_good, 1))
        if exchange is None or code_of(exchange.reply) in GATEWAY:
            raise LinkLost(f"{where} has stopped answering")
