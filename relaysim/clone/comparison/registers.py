"""Registers that one of the device and the profile has, and the other refuses or leaves empty."""

from collections.abc import Iterator
from typing import Any

from relaysim.clone.comparison.difference import Difference
from relaysim.clone.comparison.rules import is_unassigned
from relaysim.clone.entries import Keys, point_sections
from relaysim.clone.findings import READ_FUNCTIONS, Findings, Hole, find_holes, hole_ranges, refused_entries
from relaysim.clone.guessing import guess_points
from relaysim.clone.observation import ANSWERED, Observation, ranges_of
from relaysim.clone.replay import outcome
from relaysim.modbus.pdu import Code
from relaysim.modbus.tables import Table, register_span
from relaysim.profile.model import Profile

_MOST_NAMED = 3


class RegisterComparison:
    """Judges each register by the profile under the rules that the device showed, so nothing is reported twice."""

    def __init__(self, profile: Profile, seen: Observation, found: Findings, settled: dict[str, Any]) -> None:
        self._profile, self._seen, self._found = profile, seen, found
        self._rules = profile.rules.model_copy(update=settled)

    def differences(self) -> Iterator[Difference]:
        holes = find_holes(self._seen, self._found, self._expected_code)
        for table in READ_FUNCTIONS:
            yield from self._only_in_profile(table, holes.get(table, {}))
            yield from self._only_on_device(table)

    def shared_correction(self) -> Keys:
        """The keys that several differences need together: the new points, and `refused` without what is answered."""
        wanted = {table: self._without_points(table) for table in READ_FUNCTIONS}
        points, _ = guess_points(self._seen, self._found, dict(wanted), self._rules.word_order)
        for point in points:
            while point.name in self._profile.points:
                point.name += "_2"
        plain = {} if self._rules.byte_order == "high-first" else {"byte_order": "high-first"}
        keys = {"sections": point_sections(points, self._seen, {p: plain for p in points if not p.table.holds_bits})}
        listed = [(table, span, entry) for entry in self._profile.refused for table, span in entry.registers]
        if all(self._seen.words[table].keys().isdisjoint(span) for table, span, _ in listed):
            return keys
        kept = [
            {"registers": register_span(table, part.start, len(part))}
            | entry.model_dump(exclude={"registers"}, exclude_unset=True)
            for table, span, entry in listed
            for part in ranges_of(set(span) - self._seen.words[table].keys())
        ]
        return keys | {"remove": ["refused"], "refused": kept}

    def _expected_code(self, table: Table, address: int) -> int:
        layout = self._profile.layouts[table]
        if address >= layout.spec.size:
            return Code.ILLEGAL_ADDRESS
        if entry := layout.refused_at(address):
            return entry.code
        point = None if layout.spec.memory else layout.point_at(address)
        if point and all(half.access == "w" for half in layout.sharing(point)):
            return Code.ILLEGAL_ADDRESS if self._rules.write_only_read == "refuse" else ANSWERED
        is_gap = is_unassigned(self._profile, table, address)
        return Code.ILLEGAL_ADDRESS if is_gap and self._rules.unassigned_read == "refuse" else ANSWERED

    def _only_in_profile(self, table: Table, holes: dict[int, Hole]) -> Iterator[Difference]:
        for span, hole in hole_ranges(holes):
            expected = self._expected_code(table, span.start)
            device = outcome(hole.code) + (f" ({hole.doubt})" if hole.doubt else "")
            correction = {"refused": refused_entries(table, dict.fromkeys(span, hole))}
            kind = "exception-code" if expected else "missing-register"
            yield Difference(kind, self._subject(table, span), outcome(expected), device, correction)

    def _only_on_device(self, table: Table) -> Iterator[Difference]:
        layout, words = self._profile.layouts[table], self._seen.words[table]
        refused = {address for address in words if self._expected_code(table, address)}
        for span in ranges_of(refused):
            correction: Keys = {}
            if write_only := [point for point in layout.points_in(span.start, len(span)) if point.access == "w"]:
                correction["points"] = {point.name: {"access": "rw"} for point in write_only}
            if span.stop > layout.spec.size and not layout.spec.overlaps:
                correction["tables"] = {table.key: {"size": span.stop}}
            expected = outcome(self._expected_code(table, span.start))
            yield Difference("extra-register", self._subject(table, span), expected, "answered", correction)
        for span in ranges_of(set(self._without_points(table)) - refused):
            yield Difference("extra-register", self._subject(table, span), "no point", "holds a value")

    def _without_points(self, table: Table) -> list[int]:
        """The answered registers that need a new point."""
        layout = self._profile.layouts[table]

        def needs_point(address: int, word: int) -> bool:
            if layout.spec.memory or layout.points_in(address, 1):
                return False
            reserved = layout.reserved_at(address)
            reads = reserved.read if reserved else self._rules.unassigned_read
            filler = 0xFFFF if reads == "ffff" and not table.holds_bits else 0
            return reads == "refuse" or word != filler or address in self._seen.moved[table]

        return [address for address, word in self._seen.words[table].items() if needs_point(address, word)]

    def _subject(self, table: Table, span: range) -> str:
        names = [point.name for point in self._profile.layouts[table].points_in(span.start, len(span))]
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 1 :] = [f"and {len(names) - _MOST_NAMED + 1} more"]
        return register_span(table, span.start, len(span)) + (f" ({', '.join(names)})" if names else "")
