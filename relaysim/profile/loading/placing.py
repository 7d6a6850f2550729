"""Checks that each point fits in its table and overlaps no other, and that the tables fit together."""

from collections.abc import Callable
from functools import partial

from relaysim.errors import Problem
from relaysim.modbus.tables import Table, register_number
from relaysim.profile.loading.merging import MergedProfile, PointEntry
from relaysim.profile.loading.origin import Origin
from relaysim.profile.point import Point
from relaysim.profile.schema import TableSpec

_MAX_INTERNAL_WORDS = 65536


def place_points(table: Table, merged: MergedProfile, entries: dict[Point, PointEntry]) -> list[Point]:
    """The points of one table that fit in it and overlap no other."""
    spec = merged.table_spec(table)
    points = [point for point in entries if point.table is table or (point.also_input and table is Table.INPUT)]
    if table is Table.INTERNAL:
        address = 0
        for point in points:
            point.address, address = address, address + point.words
    placed: list[Point] = []
    order = {point: index for index, point in enumerate(points)}
    # A repeat that is out of place is one mistake, however many points it has.
    reported: set[tuple[int, int]] = set()

    def report_once(point: Point, other: Point, message: Callable[[], str]) -> None:
        if (pair := (id(entries[point]), id(entries[other]))) not in reported:
            reported.add(pair)
            entries[point].origin.report(message())

    for point in sorted(points, key=lambda point: (point.address, point.format.half == "low")):
        if table is Table.INTERNAL and point.end > _MAX_INTERNAL_WORDS:
            entries[point].origin.report("internal points take more than 65,536 registers; use fewer")
            break
        if point.end > spec.size:
            report_once(point, point, partial(_past_the_end, point, table, spec))
        elif (spec.wide or point.wide) and not _has_one_width(point, spec):
            report_once(point, point, partial(_mixed_widths, point, table))
        elif point.table is not table and (spec.overlaps or merged.table_spec(point.table).overlaps == table.key):
            report_once(point, point, partial(_shown_twice, point))
        elif placed and point.address < placed[-1].end and not _share_a_register(placed[-1], point):
            first, second = sorted((placed[-1], point), key=order.__getitem__)
            report_once(second, first, partial(_overlap, second, first, entries[first].origin))
            # The one that reaches further stays, as it may overlap the next as well.
            placed[-1] = max(placed[-1], point, key=lambda point: point.end)
        else:
            placed.append(point)
    return placed


def displace_guesses(merged: MergedProfile, entries: dict[Point, PointEntry]) -> None:
    """Let a file's own points take the registers of unconfirmed points that it inherits.

    Such a point becomes internal, so that behaviours which name it keep working.
    """
    if len(merged.documents) < 2:
        return
    level = {id(document): index for index, document in enumerate(merged.documents)}
    levels = {point: level[id(entry.origin.document)] for point, entry in entries.items()}
    placed = sorted((p for p in entries if p.table is not Table.INTERNAL), key=levels.__getitem__)
    owners = {(p.table, address): p for p in placed if levels[p] for address in range(p.address, p.end)}
    for guess in (point for point in placed if point.unconfirmed):
        others = (owners.get((guess.table, address)) for address in range(guess.address, guess.end))
        later = (point for point in others if point and levels[point] > levels[guess])
        if own := next((point for point in later if not _share_a_register(point, guess)), None):
            origin = entries[own].origin
            message = f"{own.name} takes the place of the unconfirmed {guess}, which now has no register"
            origin.document.notes.append(Problem(origin.place(), message))
            guess.table, guess.also_input, guess.wide = Table.INTERNAL, False, False


def check_tables(merged: MergedProfile) -> None:
    for key, (spec, origin) in merged.tables.items():
        table = Table[key.upper()]
        if spec.wide and table.holds_bits:
            origin.complain(f"{key}: only registers can hold 32 bits; leave out `wide`")
        if not spec.overlaps:
            continue
        other = merged.table_spec(Table[spec.overlaps.upper()])
        if table.holds_bits != Table[spec.overlaps.upper()].holds_bits:
            origin.complain(f"{key}: bits overlap only bits, and words only words; name the other table")
        elif not (spec.memory and other.memory) or other.overlaps:
            origin.complain(f"{key}: give both tables `memory: true`, and only one of them `overlaps`")
        elif spec.offset + spec.size > other.size:
            origin.complain(f"{key}: offset + size passes the {other.size} of {spec.overlaps}; reduce one")
        elif spec.wide or other.wide:
            origin.complain(f"{key}: tables with 32-bit registers cannot overlap; use the rule `also_input`")


def _share_a_register(first: Point, second: Point) -> bool:
    return {first.format.half, second.format.half} == {"high", "low"}


def _has_one_width(point: Point, spec: TableSpec) -> bool:
    return all(any(at in span for span in spec.wide) == point.wide for at in range(point.address, point.end))


def _past_the_end(point: Point, table: Table, spec: TableSpec) -> str:
    return f"{point} runs past the end of the table, {register_number(table, spec.size - 1)}; move it"


def _mixed_widths(point: Point, table: Table) -> str:
    if point.table is not table:
        return f"{point} is also read by function 04; give the input table the same `wide` as the holding table"
    return f"{point} crosses the edge of the 32-bit registers; move it, or change `wide`"


def _shown_twice(point: Point) -> str:
    return f"{point} is in tables that already overlap; leave out `also_input`"


def _overlap(point: Point, other: Point, origin: Origin) -> str:
    fix = "move or remove one"
    if point.table is not other.table:
        fix = "function 04 reads both, so move one or give the holding point `also_input: false`"
    elif all(each.format.has_bits and each.format.width == 8 for each in (point, other)):
        fix += ", or give one `byte: high` and the other `byte: low`"
    return f"{point} overlaps {other} at {origin.place()}; {fix}"
