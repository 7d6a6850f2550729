"""What one device was seen to do. Its size depends on the registers, and not on the length of the traffic."""

import struct
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from relaysim.clone.traffic.messages import STANDARD_FUNCTIONS, Exchange
from relaysim.modbus.pdu import EXCEPTION_FLAG, READ_TABLES, accesses, address_and_count, unpack_bits
from relaysim.modbus.tables import ADDRESS_SPACE, Table
from relaysim.transport.settings import Framing

ANSWERED = 0
# Exception codes that say "not now" or come from a gateway, and so tell nothing of the registers.
BUSY, GATEWAY = (5, 6), (10, 11)

_MOST_QUERIES = 100_000
# A table is copied after these numbers of changes, so that a guess can be tried on several values.
_SNAPSHOTS_AT = (1, 8, 64, 512)
_SHORT_REPLY = 32

Words = dict[int, int]


class Read(NamedTuple):
    """A read by functions 01 to 04, and the exception code that it got or ANSWERED."""

    table: Table
    address: int
    quantity: int
    code: int

    @property
    def span(self) -> range:
        return range(self.address, self.address + self.quantity)


@dataclass
class Observation:
    """The last values, the distinct queries and the delays of one device."""

    server: str
    unit: int
    framing: Framing = "rtu"
    # Whether relaysim chose the queries, so that their edges say nothing about the values.
    scanned: bool = False
    on_serial_line: bool = False
    replies: int = 0
    words: dict[Table, Words] = field(default_factory=lambda: defaultdict(dict))
    written: dict[Table, Words] = field(default_factory=lambda: defaultdict(dict))
    moved: dict[Table, set[int]] = field(default_factory=lambda: defaultdict(set))
    snapshots: dict[Table, list[Words]] = field(default_factory=lambda: defaultdict(list))
    # The last query of each kind with its reply. An answer is not replaced by a later refusal.
    queries: dict[bytes, tuple[bytes, bytes]] = field(default_factory=dict)
    # By function, how often it was answered and how often it got each exception code.
    outcomes: dict[int, Counter[int]] = field(default_factory=lambda: defaultdict(Counter))
    # The exception codes of the holes that a scan found, with the registers that it did not ask one by one.
    holes: dict[Table, Words] = field(default_factory=lambda: defaultdict(dict))
    notes: list[str] = field(default_factory=list)
    _changes: Counter[Table] = field(default_factory=Counter)
    # Tenths of a millisecond, of the short replies and of the others.
    _delays: tuple[Counter[int], Counter[int]] = field(default_factory=lambda: (Counter(), Counter()))

    def add(self, exchange: Exchange) -> tuple[Table, Words] | None:
        """Returns the registers of the reply if any of them is new or has changed."""
        query, reply = exchange.query, exchange.reply
        function, code = query[0], code_of(reply)
        self.replies += 1
        self.framing = exchange.framing
        self.outcomes[function][code] += 1
        if exchange.delay is not None and code not in GATEWAY:
            self._delays[len(reply) > _SHORT_REPLY][round(float(f"{exchange.delay * 10_000:.3g}"))] += 1
        if function not in STANDARD_FUNCTIONS:
            return None
        key = query[: 3 if function in (5, 6) and not code else 5]
        earlier = self.queries.get(key)
        if (not code or code_of(earlier[1])) if earlier else len(self.queries) < _MOST_QUERIES:
            self.queries[key] = query, reply
        changed = None
        for access in () if code else accesses(query):
            if access.address + access.quantity > ADDRESS_SPACE:
                continue
            if access.writes:
                self.written[access.table].update(_words(access.table, access[2:], _written_data(query)))
            else:
                changed = self._note_values(access.table, _words(access.table, access[2:], reply[2:]))
        return changed

    def _note_values(self, table: Table, new: Words) -> tuple[Table, Words] | None:
        known = self.words[table]
        if new.items() <= known.items():
            return None
        if moved := [address for address, word in new.items() if known.get(address, word) != word]:
            self.moved[table].update(moved)
            self._changes[table] += 1
            if self._changes[table] in _SNAPSHOTS_AT:
                self.snapshots[table].append(dict(known))
        known.update(new)
        return table, new

    def values(self, table: Table) -> Words:
        """What each register last read or, if it was never read, what was written to it."""
        return self.written[table] | self.words[table]

    def reads(self) -> Iterator[Read]:
        for query, reply in self.queries.values():
            if query[0] in READ_TABLES:
                address, count = address_and_count(query, 1)
                yield Read(READ_TABLES[query[0]], address, count, code_of(reply))

    @property
    def is_device(self) -> bool:
        """False if only a gateway spoke for it, or if it was only seen with a vendor's functions."""
        return any(set(self.outcomes[code]) - set(GATEWAY) for code in STANDARD_FUNCTIONS & set(self.outcomes))

    @property
    def delay_ms(self) -> float | None:
        """The median. Short replies are preferred, as a log's times include the time on the wire."""
        short, long = self._delays
        delays = short if short.total() >= 3 else short + long
        left = delays.total() / 2
        for tenths in sorted(delays):
            left -= delays[tenths]
            if left <= 0:
                return tenths / 10
        return None

    def __str__(self) -> str:
        return f"unit {self.unit}" + (f" at {self.server}" if self.server else "")


def code_of(reply: bytes) -> int:
    """A refusal with the impossible code 0 counts as 04, the device's failure."""
    return (reply[1] or 4) if reply[0] & EXCEPTION_FLAG else ANSWERED


def data_at(words: Mapping[int, int], span: range) -> bytes | None:
    """The bytes of these registers, if all of them are known."""
    try:
        return struct.pack(f">{len(span)}H", *(words[address] for address in span))
    except KeyError:
        return None


def ranges_of(addresses: Iterable[int]) -> list[range]:
    ranges: list[range] = []
    for address in sorted(addresses):
        start = ranges.pop().start if ranges and ranges[-1].stop == address else address
        ranges.append(range(start, address + 1))
    return ranges


def _written_data(query: bytes) -> bytes:
    """The values of a write as a read would return them. A masked write shows none."""
    return {5: query[3:4], 6: query[3:], 15: query[6:], 16: query[6:], 23: query[10:]}.get(query[0], b"")


def _words(table: Table, place: tuple[int, int], data: bytes) -> Words:
    address, count = place
    if table.holds_bits:
        data = unpack_bits(data, count) if 8 * len(data) >= count else b""
    if len(data) != 2 * count:
        return {}
    return dict(zip(range(address, address + count), struct.unpack(f">{count}H", data), strict=True))
