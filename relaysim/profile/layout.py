"""What lies at each address of one of a profile's tables."""

import bisect
from collections.abc import Iterable, Sequence

from relaysim.modbus.tables import ADDRESS_SPACE, Table, register_number
from relaysim.profile.formats import format_named
from relaysim.profile.point import Point
from relaysim.profile.schema import Refused, Reserved, Rules, TableSpec


class Layout:
    """The points, the gaps and the starting content of one table."""

    def __init__(
        self,
        table: Table,
        spec: TableSpec,
        points: Sequence[Point],
        rules: Rules,
        reserved: Sequence[Reserved],
        refused: Sequence[Refused],
    ) -> None:
        """`points` are all that a master finds in this table, holding points under function 04 included."""
        self.table = table
        self.spec = spec
        # The ranges of addresses that hold 32 bits each, in order and apart.
        self.wide = _merged(spec.wide)
        self._visible = sorted(points, key=lambda point: (point.address, point.format.half == "low"))
        self._ends = [point.end for point in self._visible]
        self.points = [point for point in self._visible if point.table is table]
        self._reserved = [(span, entry) for entry in reserved for of, span in entry.registers if of is table]
        self._refused = [(span, entry) for entry in refused for of, span in entry.registers if of is table]
        self._cells: dict[int, Point] = {}
        # The byte of which an unassigned register is made.
        self.filler = b"\xff" if rules.unassigned_read == "ffff" and not (spec.memory or table.holds_bits) else b"\0"
        self.defaults = self._starting_image()
        # One byte an address, so that a whole read is judged by a single find().
        self.unreadable = self._unreadable(rules)
        self.read_as_zero = [p for p in self._visible if p.access == "w" and self._write_only_reads_zero(p, rules)]

    def width(self, address: int) -> int:
        """How many bytes an address holds."""
        return 4 if self.wide and any(address in span for span in self.wide) else 2

    def offset(self, address: int) -> int:
        """Where an address starts in the table's bytes."""
        if not self.wide:
            return 2 * address
        return 2 * (address + sum(min(address, span.stop) - span.start for span in self.wide if span.start < address))

    def points_in(self, address: int, count: int) -> list[Point]:
        """The named points that touch this range."""
        first = bisect.bisect_right(self._ends, address)
        last = bisect.bisect_left(self._visible, address + count, first, key=lambda point: point.address)
        return self._visible[first:last]

    def point_at(self, address: int) -> Point | None:
        """The point that covers an address. In plain memory, each free address is a point of its own."""
        index = bisect.bisect_right(self._ends, address)
        if index < len(self._visible) and self._visible[index].address <= address:
            return self._visible[index]
        return self.cell(address) if self.spec.memory and 0 <= address < self.spec.size else None

    def cell(self, address: int) -> Point:
        """One address of plain memory, as a point that is named by its register number."""
        if address not in self._cells:
            wide, writable = self.width(address) == 4, self.table.writable
            form = format_named("bit" if self.table.holds_bits else "uint32" if wide else "uint16")
            self._cells[address] = Point(
                register_number(self.table, address), self.table, address, form, "rw" if writable else "r",
                wide=wide, default=bytes(2 * form.words), stored=writable,
            )  # fmt: skip
        return self._cells[address]

    def sharing(self, point: Point) -> list[Point]:
        """The point and, if it takes one byte of a register, the point in the other byte."""
        return self.points_in(point.address, 1) if point.format.half else [point]

    def reserved_at(self, address: int) -> Reserved | None:
        return next((entry for span, entry in reversed(self._reserved) if address in span), None)

    def refused_at(self, address: int) -> Refused | None:
        return next((entry for span, entry in reversed(self._refused) if address in span), None)

    def _starting_image(self) -> bytes:
        """The table's bytes, as far as any differs from the filler or can change."""
        fillers = [(span, b"\xff" if entry.read == "ffff" else b"\0") for span, entry in self._reserved]
        if self.spec.memory or self.table.holds_bits:
            fillers = []
        ends = [*self._ends, *(span.stop for span, filler in fillers if filler != self.filler)]
        image = bytearray(self.filler) * self.offset(self.spec.size if self.spec.memory else max(ends, default=0))
        for span, filler in fillers:
            start, stop = self.offset(span.start), min(self.offset(span.stop), len(image))
            image[start:stop] = filler * (stop - start)
        for point in self._visible:
            start, data = self.offset(point.address), point.default
            if point.format.half:
                data = sum(int.from_bytes(half.default) for half in self.sharing(point)).to_bytes(2)
            image[start : start + len(data)] = data
        return bytes(image)

    def _unreadable(self, rules: Rules) -> bytes:
        barred = bytearray([not self.spec.memory and rules.unassigned_read == "refuse"]) * ADDRESS_SPACE
        for span, _ in self._reserved:
            barred[span.start : span.stop] = bytes(len(span))
        for point in self._visible:
            is_refused = point.access == "w" and not self._write_only_reads_zero(point, rules)
            barred[point.address : point.end] = bytes([is_refused]) * point.size
        for span, _ in self._refused:
            barred[span.start : span.stop] = b"\1" * len(span)
        return bytes(barred[: self.spec.size]).ljust(ADDRESS_SPACE + 1, b"\1")

    def _write_only_reads_zero(self, point: Point, rules: Rules) -> bool:
        """A write-only byte must not keep a master from reading the other byte of its register."""
        return rules.write_only_read == "zero" or any(other.access != "w" for other in self.sharing(point))


def _merged(spans: Iterable[range]) -> list[range]:
    merged: list[range] = []
    for span in sorted(spans, key=lambda span: span.start):
        if merged and span.start <= merged[-1].stop:
            merged[-1] = range(merged[-1].start, max(span.stop, merged[-1].stop))
        else:
            merged.append(span)
    return merged
