"""Finds out which registers a live device answers, and by which rules it refuses, in few reads."""

import bisect
from collections.abc import Callable, Iterator, Sequence

from relaysim.clone.findings import READ_FUNCTIONS, STANDARD_LIMITS, examine, limit_rule
from relaysim.clone.guessing import guess_points
from relaysim.clone.live.reader import NoReply, Reader
from relaysim.clone.observation import ANSWERED, Observation, ranges_of
from relaysim.modbus.pdu import Code
from relaysim.modbus.tables import ADDRESS_SPACE, Table
from relaysim.profile.model import Profile

# In a hole, single registers are asked ever further apart, up to this far.
_LONGEST_STRIDE = 16
# Tried in turn on a device that refuses part of a value.
_WIDTHS = (1, 2, 4, 3, *range(5, 33))
_MARGIN, _WIDEST_GAP = 8, 125


def registers_around(profile: Profile) -> dict[Table, list[range]]:
    """The registers that a profile has, the short gaps between them, and a few on either side."""
    wanted = {}
    for table, function in READ_FUNCTIONS.items():
        layout = profile.layouts[table]
        spans = [range(point.address, point.end) for point in layout.points_in(0, ADDRESS_SPACE)]
        listed = [entry.registers for entry in profile.reserved] + [entry.registers for entry in profile.refused]
        spans += [span for registers in listed for of, span in registers if of is table]
        spans += [range(layout.spec.size)] if layout.spec.memory else []
        spans += [range(layout.spec.size - 1, layout.spec.size)] if layout.spec.size < ADDRESS_SPACE else []
        merged: list[range] = []
        for span in sorted(spans or [range(0)] * (function in profile.rules.functions), key=lambda span: span.start):
            start, stop = max(span.start - _MARGIN, 0), min(span.stop + _MARGIN, ADDRESS_SPACE)
            if merged and start - merged[-1].stop <= _WIDEST_GAP:
                start, stop = merged[-1].start, max(stop, merged.pop().stop)
            merged.append(range(start, stop))
        # The read limit shows only in a read that is longer.
        least = STANDARD_LIMITS["max_read"] + 1
        if merged and not table.holds_bits and all(len(span) < least for span in merged):
            start = min(merged[0].start, ADDRESS_SPACE - least)
            merged[0] = range(start, start + least)
        if merged:
            wanted[table] = merged
    return wanted


class Scan:
    """One pass over the reader's allowed registers. All that it learns is in `seen`, even if it is cut short."""

    def __init__(
        self, reader: Reader, seen: Observation, base: Profile | None, thorough: bool, advance: Callable[[int], object]
    ) -> None:
        self._reader, self._seen, self._base = reader, seen, base
        self._thorough, self._advance = thorough, advance
        # The quantity to try first, which shrinks once the device has shown a limit.
        self._block = dict(STANDARD_LIMITS)
        # Whether the device was seen to refuse part of a value.
        self._whole_values = False

    def run(self) -> None:
        self._make_contact()
        for table, spans in self._reader.allowed.items():
            supported = self._has_function(table, spans)
            for span in spans:
                self._map(table, span) if supported else self._advance(len(span))
        self._find_partial_reads()
        for tables in ((Table.HOLDING, Table.INPUT), (Table.COILS, Table.DISCRETE)):
            self._find_limit(tables)
        self._find_zero_quantity()

    def read_again(self) -> None:
        """Read every answered register once more, for the values that move."""
        found = examine(self._seen)
        for table in self._reader.allowed:
            for run in ranges_of(self._seen.words[table]):
                start = run.start
                while start < run.stop:
                    stops = range(start + 1, min(start + found.limits[limit_rule(table)].passed, run.stop) + 1)
                    stop = self._edges(table, stops)[-1]
                    self._reader.read_anew(table, start, stop - start)
                    start = stop

    def _make_contact(self) -> None:
        """Some devices ignore a read of a register that they lack, so silence at the first is not the end."""
        tries = [(table, span.start, 1) for table, spans in self._reader.allowed.items() for span in spans]
        if self._base:
            points = ((p.table, p.address, p.words) for p in self._base.points.values() if p.access != "w")
            tries[:0] = [next((read for read in points if read[2] <= 4 and self._reader.allows(*read)), tries[0])]
        for read in tries[:3][:-1]:
            try:
                self._reader.code(*read)
            except NoReply:
                continue
            return
        self._reader.code(*tries[:3][-1])

    def _has_function(self, table: Table, spans: Sequence[range]) -> bool:
        places = (spans[0].start, spans[len(spans) // 2][len(spans[len(spans) // 2]) // 2], spans[-1][-1])
        return bool(self._seen.words[table]) or any(
            self._reader.code(table, address, 1) != Code.ILLEGAL_FUNCTION for address in places
        )

    def _map(self, table: Table, span: range) -> None:
        rule, address, refused_after = limit_rule(table), span.start, False
        while address < span.stop:
            most = min(self._block[rule], span.stop - address)
            count = self._longest_read(table, address, most)
            if count and refused_after:
                # The last block ended at no hole, so it ended at the limit or inside a value.
                self._try_alone(table, address)
                self._block[rule] = max(
                    read.quantity for read in self._seen.reads() if not read.code and limit_rule(read.table) == rule
                )
            refused_after = 0 < count < most
            following = address + count if count else self._cross_hole(table, address, span.stop)
            self._advance(following - address)
            address = following

    def _longest_read(self, table: Table, address: int, most: int) -> int:
        """Halve until the longest answered read from this address is found. 0 if the register is refused."""
        if self._reader.code(table, address, most) == ANSWERED:
            return most
        first = self._value_at(table, address, widely=True)
        if first is None or first.start != address:
            return 0
        # Where values cannot be cut, most are two registers wide.
        counts = range(len(first), most, 2 if self._whole_values and not table.holds_bits else 1)
        index = bisect.bisect_left(counts, True, 1, key=lambda count: bool(self._reader.code(table, address, count)))
        return counts[index - 1] if counts else len(first)

    def _value_at(self, table: Table, address: int, widely: bool = False) -> range | None:
        """The shortest answered read of this register, if there is one."""
        reads = [range(address, address + 1)]
        if not table.holds_bits:
            point = self._base and self._base.layouts[table].point_at(address)
            reads += [range(point.address, point.end)] if point and point.words <= 125 else []
            if widely:
                reads += [range(address, address + width) for width in _WIDTHS[: 16 if self._whole_values else 3]]
            elif self._whole_values or not any(self._seen.words.values()):
                reads += [range(address, address + 2), range(address - 1, address + 1)]
        for read in reads:
            fits = self._reader.allows(table, read.start, len(read))
            if fits and self._reader.code(table, read.start, len(read)) == ANSWERED:
                self._whole_values |= len(read) > 1
                return read
        return None

    def _cross_hole(self, table: Table, start: int, stop: int) -> int:
        """Note the hole that starts here, and return the address after it."""
        code, inside = self._reader.code(table, start, 1), start

        def differs(address: int) -> bool:
            return self._value_at(table, address) is not None or self._reader.code(table, address, 1) != code

        end = stop
        try:
            for address in self._samples(table, start, stop):
                if differs(address):
                    end = bisect.bisect_left(range(address), True, inside + 1, key=differs)
                    break
                inside = address
            inside = end - 1
        finally:
            self._seen.holes[table].update(dict.fromkeys(range(start, inside + 1), code))
        return end

    def _samples(self, table: Table, start: int, stop: int) -> Iterator[int]:
        """The addresses to try in a hole: close together at first, then round ones and the base profile's points."""
        layout = self._base and self._base.layouts[table]
        expected = {point.address for point in layout.points_in(start, stop - start)} if layout else set()
        last = start
        for address in range(start + 1, stop):
            stride = (address - start) // 4
            due = address - last >= stride if stride < _LONGEST_STRIDE else address % _LONGEST_STRIDE == 0
            if due or self._thorough or address in expected or address % 100 == 0 or address == stop - 1:
                last = address
                yield address

    def _try_alone(self, table: Table, address: int) -> None:
        """Read one register that is known to be answered."""
        if not table.holds_bits and self._reader.code(table, address, 1) != ANSWERED:
            self._whole_values = True

    def _find_partial_reads(self) -> None:
        seen, tables = self._seen, [table for table in (Table.HOLDING, Table.INPUT) if self._seen.words[table]]
        for table in tables:
            words = seen.words[table]
            known = self._base.layouts[table].points if self._base else []
            points = known or guess_points(seen, examine(seen), {table: words})[0]
            wide = [p.address + 1 for p in points if p.words > 1 and {p.address, p.address + 1} <= words.keys()]
            for address in wide[:2] + wide[-1:] or sorted(words)[1:2]:
                self._try_alone(table, address)
        for table in tables if self._whole_values and not self._base else ():
            # The device shows where each value ends, which is better than any guess.
            for run in ranges_of(seen.words[table]):
                address = run.start
                while address < run.stop:
                    widths = (width for width in _WIDTHS if address + width <= run.stop)
                    address += next((width for width in widths if not self._reader.code(table, address, width)), 1)

    def _edges(self, table: Table, stops: range) -> Sequence[int]:
        """Those of these addresses at which a read may end."""
        if not self._whole_values or table.holds_bits:
            return stops
        edges = examine(self._seen).edges[table]
        edges |= {point.end for point in self._base.layouts[table].points} if self._base else set()
        return [stop for stop in stops if stop in edges] or stops

    def _find_limit(self, tables: tuple[Table, Table]) -> None:
        rule = limit_rule(tables[0])
        runs = [(table, run) for table in tables for run in ranges_of(self._seen.words[table])]
        if not runs:
            return
        table, run = max(runs, key=lambda entry: len(entry[1]))
        standard, limit = STANDARD_LIMITS[rule], examine(self._seen).limits[rule]
        if stops := range(run.start + limit.passed + 1, min(run.stop, run.start + standard) + 1):
            ends = self._edges(table, stops)
            if self._reader.code(table, run.start, ends[-1] - run.start):
                bisect.bisect_left(
                    ends, True, key=lambda end: bool(self._reader.code(table, run.start, end - run.start))
                )
        limit = examine(self._seen).limits[rule]
        if refused := limit.refused:
            # Even across holes, the exception code shows whether the quantity was the cause.
            if not self._whole_values:
                counts = range(limit.passed + 1, refused.quantity)
                bisect.bisect_left(counts, True, key=lambda n: self._reader.code(*refused[:2], n) == refused.code)
        elif len(run) > standard:
            self._reader.probe(table, run.start, standard + 1)
        elif room := [span for span in self._reader.allowed[table] if len(span) > standard]:
            self._reader.probe(table, room[0].start, standard + 1)

    def _find_zero_quantity(self) -> None:
        """A read of no registers touches none, so it can also try the functions of tables that were not given."""
        table = next((table for table in self._reader.allowed if self._seen.words[table]), None)
        if table is None or not self._reader.probe(table, min(self._seen.words[table]), 0):
            return
        if examine(self._seen).zero_quantity not in (None, Code.ILLEGAL_FUNCTION):
            for other in READ_FUNCTIONS.keys() - self._reader.allowed.keys():
                self._reader.probe(other, 0, 0)
