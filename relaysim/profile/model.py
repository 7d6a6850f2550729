"""A device type, ready to run. Every device of the type shares one Profile."""

import bisect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from relaysim.errors import NotFoundError, Problem, quote, suggest
from relaysim.files.document import Document
from relaysim.files.scalars import to_key
from relaysim.modbus.tables import ADDRESS_SPACE, Table, parse_register, register_number
from relaysim.profile.formats import format_named
from relaysim.profile.point import Bit, Point, PointOrBit
from relaysim.profile.schema import Identity, Panel, Reserved, Rules, TableSpec


class Layout:
    """What lies at each address of one table."""

    def __init__(
        self, table: Table, spec: TableSpec, points: Sequence[Point], reserved: Sequence[Reserved], rules: Rules
    ) -> None:
        self.table = table
        self.spec = spec
        self.points = sorted(points, key=lambda point: point.address)
        self._ends = [point.end for point in self.points]
        self._reserved = [(run, entry) for entry in reserved for of, run in entry.registers if of is table]
        self._cells: dict[int, Point] = {}

        image = bytearray(2 * (spec.size if spec.memory else max(self._ends, default=0)))
        # One byte an address, so that a whole read is judged by a single find().
        barred = bytearray([not spec.memory and rules.unassigned_read == "refuse"]) * ADDRESS_SPACE
        for run, _ in self._reserved:
            barred[run.start : run.stop] = bytes(len(run))
        for point in self.points:
            image[2 * point.address : 2 * point.end] = point.default
            refused = point.access == "w" and rules.write_only_read == "refuse"
            barred[point.address : point.end] = bytes([refused]) * point.words
        self.defaults = bytes(image)
        self.unreadable = bytes(barred[: spec.size]).ljust(ADDRESS_SPACE + 1, b"\1")
        self.read_as_zero = [p for p in self.points if p.access == "w" and rules.write_only_read == "zero"]

    def points_in(self, address: int, count: int) -> list[Point]:
        """The named points that touch this run."""
        first = bisect.bisect_right(self._ends, address)
        last = bisect.bisect_left(self.points, address + count, first, key=lambda point: point.address)
        return self.points[first:last]

    def point_at(self, address: int) -> Point | None:
        """The point that covers an address. In plain memory, each free address is a point of its own."""
        index = bisect.bisect_right(self._ends, address)
        if index < len(self.points) and self.points[index].address <= address:
            return self.points[index]
        if not (self.spec.memory and 0 <= address < self.spec.size):
            return None
        if address not in self._cells:
            form = format_named("bit" if self.table.holds_bits else "uint16")
            name, writable = register_number(self.table, address), self.table.writable
            self._cells[address] = Point(
                name, self.table, address, form, "rw" if writable else "r", default=b"\0\0", stored=writable
            )
        return self._cells[address]

    def reserved_at(self, address: int) -> Reserved | None:
        return next((entry for run, entry in reversed(self._reserved) if address in run), None)


@dataclass(frozen=True)
class BehaviourEntry:
    """A behaviour's wiring as it stands in a file; `relaysim.behaviours` gives it meaning."""

    name: str
    kind: str
    document: Document


@dataclass(frozen=True, eq=False)
class Profile:
    name: str
    title: str
    rules: Rules
    points: Mapping[str, Point]
    # Indexed by Table.
    layouts: Sequence[Layout]
    reserved: Sequence[Reserved] = ()
    assumed: Mapping[str, str] = field(default_factory=dict)
    identity: Identity = field(default_factory=Identity)
    behaviours: Sequence[BehaviourEntry] = ()
    panel: Panel | None = None
    # Equal for profiles that were read from the same content.
    digest: str = ""
    notes: Sequence[Problem] = ()

    def find(self, written: object) -> PointOrBit:
        """Look up a name, a manual register number, or either with `.bit`."""
        name, dot, bit = to_key(written).partition(".")
        point = self.points.get(name) or self._by_register(name)
        if not dot:
            return point
        if not isinstance(point.format.high, int) or point.is_text or point.format.name in ("dp", "tp"):
            raise NotFoundError(f"{point.name} is a {point.format.name} and has no bits; leave out .{bit}")
        width = point.format.width
        numbered = {prefix + str(index): index for index in range(width) for prefix in ("", "b")}
        index = point.bits.get(bit, numbered.get(bit))
        if index is None:
            fix = suggest(bit, point.bits, f"give a bit number from 0 to {width - 1}")
            raise NotFoundError(f"{point.name} has no bit {quote(bit)}; {fix}")
        return Bit(point, index)

    def _by_register(self, name: str) -> Point:
        listing = f"`relaysim map {self.name}` lists them"
        if not name.isdigit():
            raise NotFoundError(f"{self.name} has no point {quote(name)}; {suggest(name, self.points, listing)}")
        try:
            table, address = parse_register(name)
        except ValueError as error:
            raise NotFoundError(str(error)) from None
        if point := self.layouts[table].point_at(address):
            return point
        raise NotFoundError(f"{self.name} has no point at {name}; {listing}")
