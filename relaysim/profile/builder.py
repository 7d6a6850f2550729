"""A draft to a Profile, with the checks that concern several entries at once."""

import hashlib
import json

from relaysim.errors import InputError, NotFoundError, quote, suggest
from relaysim.files.scalars import to_flag, to_key
from relaysim.modbus.tables import Table, register_number
from relaysim.profile.draft import Draft, Origin, PointEntry
from relaysim.profile.model import Layout, Profile
from relaysim.profile.point import Bit, Point
from relaysim.profile.point_builder import about, build_point, expand, raw_spans, run_numbers
from relaysim.profile.schema import Panel, TableSpec

MAX_POINTS = 200_000
_MAX_INTERNAL_WORDS = 65536


def build_profile(name: str, draft: Draft) -> Profile:
    """Raises InputError with every problem of every file in the draft."""
    entries = _build_points(draft)
    points = {point.name: point for point in entries}
    for point, entry in entries.items():
        if entry.spec.range_by:
            try:
                _link_range(point, entry, points, draft)
            except ValueError as error:
                entry.origin.complain(f"{point.name}: {error}")
    specs = {table: draft.tables[table.key][0] if table.key in draft.tables else TableSpec() for table in Table}
    _check_tables(draft)
    placed = {table: _place(table, specs[table], entries) for table in Table}
    lowest, highest = draft.rules.units
    if lowest > highest:
        draft.documents[-1].complain(("rules", "units"), "units: the lowest is above the highest; swap them")
    profile = Profile(
        name=name,
        title=draft.title or name,
        rules=draft.rules,
        points=points,
        layouts=[Layout(table, specs[table], placed[table], draft.reserved, draft.rules) for table in Table],
        reserved=draft.reserved,
        assumed=draft.assumed,
        identity=draft.identity,
        behaviours=list(draft.behaviours.values()),
        panel=draft.panel[0] if draft.panel else None,
        digest=_digest(draft),
        notes=[note for document in draft.documents for note in document.notes],
    )
    if draft.panel and not any(document.problems for document in draft.documents):
        # An inherited panel may name points that were removed since; the page leaves those out.
        panel, origin = draft.panel
        if origin.document is draft.documents[-1]:
            _check_panel(panel, origin, profile)
    if problems := [problem for document in draft.documents for problem in document.problems]:
        raise InputError(problems)
    return profile


def _digest(draft: Draft) -> str:
    digest = hashlib.sha256()
    for document in draft.documents:
        # In pieces, as one long call would keep the interpreter from the line during a reload.
        for piece in json.JSONEncoder(default=str).iterencode(document.data):
            digest.update(piece.encode())
    return digest.hexdigest()


def _build_points(draft: Draft) -> dict[Point, PointEntry]:
    entries: dict[Point, PointEntry] = {}
    names: set[str] = set()
    for name, entry in draft.points.items():
        try:
            model = build_point(name, entry.spec, entry.section, draft.rules)
            if len(entries) + len(run_numbers(name, entry.spec)) * (1 + (entry.spec.banks or 0)) > MAX_POINTS:
                raise ValueError(f"this makes more than {MAX_POINTS:,} points; repeat fewer")
            for point in expand(model, entry.spec):
                if point.name in names:
                    raise ValueError(f"the name {point.name} is also made by a repeat; rename one")
                names.add(point.name)
                entries[point] = entry
        except ValueError as error:
            entry.origin.complain(f"{name}: {error}")
    return entries


def _link_range(point: Point, entry: PointEntry, points: dict[str, Point], draft: Draft) -> None:
    name = to_key(entry.spec.range_by)
    setting = points.get(name)
    if setting is None:
        if name in draft.points:
            return  # That point has its own error.
        raise ValueError(f"range_by: there is no point {quote(name)}; {suggest(name, points)}")
    with about("ranges"):
        written = entry.spec.ranges or {}
        point.ranges = {setting.parse(case): raw_spans(point, spans) for case, spans in written.items()}
    point.range_by = setting
    spans = point.ranges.get(setting.format.decode(setting.default))
    if spans and entry.spec.default is None and not point.allows(point.format.decode(point.default), spans):
        point.default = point.format.encode(spans[0][0])
    with about("default"):
        point.require_allowed(point.format.decode(point.default), spans)


def _place(table: Table, spec: TableSpec, entries: dict[Point, PointEntry]) -> list[Point]:
    """The points of one table that fit in it and overlap no other."""
    points = [point for point in entries if point.table is table]
    if table is Table.INTERNAL:
        address = 0
        for point in points:
            point.address, address = address, address + point.words
    placed: list[Point] = []
    order = {point: index for index, point in enumerate(points)}
    for point in sorted(points, key=lambda point: point.address):
        if table is Table.INTERNAL and point.end > _MAX_INTERNAL_WORDS:
            entries[point].origin.complain("internal points take more than 65,536 registers; use fewer")
            break
        if point.end > spec.size:
            last = register_number(table, spec.size - 1)
            entries[point].origin.complain(f"{point} runs past the end of the table, {last}; move it")
            if entries[point].spec.repeat:
                break
        elif placed and point.address < placed[-1].end:
            first, second = sorted((placed[-1], point), key=order.__getitem__)
            other = entries[first].origin
            where = other.document.place(other.path)
            entries[second].origin.complain(f"{second} overlaps {first} at {where}; move or remove one")
        else:
            placed.append(point)
    return placed


def _check_tables(draft: Draft) -> None:
    for key, (spec, origin) in draft.tables.items():
        if not spec.overlaps:
            continue
        other = draft.tables[spec.overlaps][0] if spec.overlaps in draft.tables else TableSpec()
        if Table[key.upper()].holds_bits != Table[spec.overlaps.upper()].holds_bits:
            origin.complain(f"{key}: bits overlap only bits, and words only words; name the other table")
        elif not (spec.memory and other.memory) or other.overlaps:
            origin.complain(f"{key}: give both tables `memory: true`, and only one of them `overlaps`")
        elif spec.offset + spec.size > other.size:
            origin.complain(f"{key}: offset + size passes the {other.size} of {spec.overlaps}; reduce one")


def _check_panel(panel: Panel, origin: Origin, profile: Profile) -> None:
    uses: list[tuple[tuple[str, int], str, object]] = [
        ((group, index), item.point, item.when)
        for group in ("readings", "lamps", "inputs")
        for index, item in enumerate(getattr(panel, group))
    ]
    for index, button in enumerate(panel.buttons):
        uses += [(("buttons", index), name, value) for name, value in button.set.items()]
    for path, name, value in uses:
        try:
            target = profile.find(name)
            if value is not None:
                (to_flag if isinstance(target, Bit) else target.parse)(value)
        except (NotFoundError, ValueError) as error:
            origin.complain(f"panel: {error}", *path)
