"""A draft to a Profile, with the checks that concern several entries at once."""

import hashlib
from collections.abc import Callable, Iterator
from functools import partial

from relaysim.errors import InputError, NotFoundError, Problem, quote
from relaysim.files.scalars import to_key
from relaysim.modbus.tables import Table, register_number
from relaysim.profile.loading.merging import MergedProfile, Origin, PointEntry
from relaysim.profile.loading.point_builder import about, build_point, expand, raw_spans, run_numbers
from relaysim.profile.model import Layout, Profile
from relaysim.profile.point import Point
from relaysim.profile.schema import Panel, TableSpec

MAX_POINTS = 200_000
_MAX_INTERNAL_WORDS = 65536
_PLACING_KEYS = {"register", "table", "address", "internal"}
# Without one of these, the other keys of a point cannot be judged.
_SHAPING_KEYS = _PLACING_KEYS | {"type", "scale", "offset", "values", "states", "bits", "repeat", "range_by", "ranges"}


def build_profile(name: str, merged: MergedProfile) -> Profile:
    """Raises InputError with every problem of every file in the draft."""
    flawed: set[int] = set()
    entries = _build_points(merged, flawed)
    points = {point.name: point for point in entries}
    for point, entry in entries.items():
        if entry.spec.range_by and id(entry) not in flawed:
            try:
                _link_range(point, entry, points, merged, flawed)
            except ValueError as error:
                flawed.add(id(entry))
                _report(entry, f"{point.name}: {error}")
    specs = {table: merged.tables[table.key][0] if table.key in merged.tables else TableSpec() for table in Table}
    _check_tables(merged)
    placed = {table: _place(table, specs[table], entries) for table in Table}
    lowest, highest = merged.rules.units
    if lowest > highest:
        merged.documents[-1].complain(("rules", "units"), "units: the lowest is above the highest; swap them")
    profile = Profile(
        name=name,
        title=merged.title or name,
        rules=merged.rules,
        points=points,
        layouts=[Layout(table, specs[table], placed[table], merged.reserved, merged.rules) for table in Table],
        reserved=merged.reserved,
        assumed=merged.assumed,
        identity=merged.identity,
        behaviours=list(merged.behaviours.values()),
        panel=merged.panel[0] if merged.panel else None,
        digest=_digest(merged),
        notes=[note for document in merged.documents for note in document.notes],
    )
    if merged.panel:
        # An inherited panel may name points that were removed since; the page leaves those out.
        panel, origin = merged.panel
        faulty = {
            name
            for name, entry in merged.points.items()
            if id(entry) in flawed or entry.origin.document.rejected_keys(entry.origin.path)
        }
        if origin.document is merged.documents[-1]:
            _check_panel(panel, origin, profile, faulty)
    if problems := [problem for document in merged.documents for problem in document.problems]:
        raise InputError(problems)
    return profile


def _digest(merged: MergedProfile) -> str:
    digest = hashlib.sha256()
    for document in merged.documents:
        for piece in _pieces(document.data):
            digest.update(piece.encode())
    return digest.hexdigest()


def _pieces(node: object) -> Iterator[str]:
    """The data as text, in pieces: one long call would keep the interpreter from the line during a reload."""
    if isinstance(node, dict) and (len(node) > 20 or node.keys() & {"points", "sections"}):
        for key, value in node.items():
            yield f"{key!r}{{"
            yield from _pieces(value)
            yield "}"
    else:
        yield repr(node)


def _report(entry: PointEntry, message: str) -> None:
    """Record a point's problem, unless it may only follow from a key that was already rejected."""
    if not entry.origin.document.rejected_keys(entry.origin.path) & _SHAPING_KEYS:
        entry.origin.report(message)


def _build_points(merged: MergedProfile, flawed: set[int]) -> dict[Point, PointEntry]:
    """Every point that has a place, even with other faults, so that its overlaps are found as well."""
    entries: dict[Point, PointEntry] = {}
    names: set[str] = set()
    for name, entry in merged.points.items():
        spec, origin = entry.spec, entry.origin
        if origin.document.rejected_keys(origin.path) & _PLACING_KEYS:
            continue
        flaws: list[str] = []
        try:
            model = build_point(name, spec, entry.section, merged.rules, flaws)
            if len(entries) + len(run_numbers(name, spec)) * (1 + (spec.banks or 0)) > MAX_POINTS:
                raise ValueError(f"this makes more than {MAX_POINTS:,} points; repeat fewer")
            for point in expand(model, spec):
                if point.name in names:
                    raise ValueError(f"the name {point.name} is also made by a repeat; rename one")
                names.add(point.name)
                entries[point] = entry
            if spec.address is not None and spec.address // 10000 == model.table and spec.address > 30000:
                _note_register_as_address(name, spec.address, origin)
        except ValueError as error:
            flaws.append(str(error))
            if len(merged.documents) > 1 and not (spec.number or spec.internal) and spec.address is None:
                fix = origin.suggest(name, merged.points)
                flaws[-1] = f"the extended profile has no such point; {fix} (or give a new point its `register`)"
        for flaw in flaws:
            flawed.add(id(entry))
            _report(entry, f"{name}: {flaw}")
    return entries


def _note_register_as_address(name: str, address: int, origin: Origin) -> None:
    """Once a file: some devices do have such wire addresses, and then all of their points have."""
    fix = "if it is the manual's number, write `register` for `address`"
    if address % 10000 and not any(note.message.endswith(fix) for note in origin.document.notes):
        message = f"{name}: address {address} is taken as the 0-based address on the wire; {fix}"
        origin.document.notes.append(Problem(origin.document.place(origin.path), message))


def _link_range(
    point: Point, entry: PointEntry, points: dict[str, Point], merged: MergedProfile, flawed: set[int]
) -> None:
    name = to_key(entry.spec.range_by)
    setting = points.get(name)
    if name in merged.points and (setting is None or id(merged.points[name]) in flawed):
        return  # That point has its own error.
    if setting is point:
        raise ValueError("range_by: a range cannot depend on its own point; name another setting")
    if setting is None:
        raise ValueError(f"range_by: there is no point {quote(name)}; {entry.origin.suggest(name, points)}")
    with about("ranges"):
        written = entry.spec.ranges or {}
        point.ranges = {setting.parse(case): raw_spans(point, spans) for case, spans in written.items()}
    point.range_by = setting
    if len(point.ranges) < len(written):
        raise ValueError("ranges: two entries stand for the same value; remove one")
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
    # A repeat that is out of place is one mistake, however many points it has.
    reported: set[tuple[int, int]] = set()

    def report_once(point: Point, other: Point, message: Callable[[], str]) -> None:
        if (pair := (id(entries[point]), id(entries[other]))) not in reported:
            reported.add(pair)
            entries[point].origin.report(message())

    for point in sorted(points, key=lambda point: point.address):
        if table is Table.INTERNAL and point.end > _MAX_INTERNAL_WORDS:
            entries[point].origin.report("internal points take more than 65,536 registers; use fewer")
            break
        if point.end > spec.size:
            report_once(point, point, partial(_past_the_end, point, spec))
        elif placed and point.address < placed[-1].end:
            first, second = sorted((placed[-1], point), key=order.__getitem__)
            report_once(second, first, partial(_overlap, second, first, entries[first].origin))
            # The one that reaches further stays, as it may overlap the next as well.
            placed[-1] = max(placed[-1], point, key=lambda point: point.end)
        else:
            placed.append(point)
    return placed


def _past_the_end(point: Point, spec: TableSpec) -> str:
    return f"{point} runs past the end of the table, {register_number(point.table, spec.size - 1)}; move it"


def _overlap(point: Point, other: Point, origin: Origin) -> str:
    return f"{point} overlaps {other} at {origin.document.place(origin.path)}; move or remove one"


def _check_tables(merged: MergedProfile) -> None:
    for key, (spec, origin) in merged.tables.items():
        if not spec.overlaps:
            continue
        other = merged.tables[spec.overlaps][0] if spec.overlaps in merged.tables else TableSpec()
        if Table[key.upper()].holds_bits != Table[spec.overlaps.upper()].holds_bits:
            origin.complain(f"{key}: bits overlap only bits, and words only words; name the other table")
        elif not (spec.memory and other.memory) or other.overlaps:
            origin.complain(f"{key}: give both tables `memory: true`, and only one of them `overlaps`")
        elif spec.offset + spec.size > other.size:
            origin.complain(f"{key}: offset + size passes the {other.size} of {spec.overlaps}; reduce one")


def _check_panel(panel: Panel, origin: Origin, profile: Profile, faulty: set[str]) -> None:
    uses: list[tuple[tuple[str, int], str, object]] = [
        ((group, index), item.point, item.when)
        for group in ("readings", "lamps", "inputs")
        for index, item in enumerate(getattr(panel, group))
    ]
    for index, button in enumerate(panel.buttons):
        uses += [(("buttons", index), name, value) for name, value in button.set.items()]
    for path, name, value in uses:
        if to_key(name).partition(".")[0] in faulty:
            continue  # That point has its own error.
        try:
            target = profile.find(name)
            if value is not None:
                target.parse(value)
        except (NotFoundError, ValueError) as error:
            origin.complain(f"panel: {error}", *path)
