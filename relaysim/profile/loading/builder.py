"""Builds a Profile from the merged files, with the checks that concern several entries at once."""

import hashlib
from collections.abc import Callable

from relaysim.errors import InputError, NotFoundError, Problem, quote
from relaysim.files.scalars import to_key
from relaysim.modbus.tables import Table
from relaysim.profile.layout import Layout
from relaysim.profile.limits import default_raw, dependency_depth
from relaysim.profile.loading.merging import MergedProfile, PointEntry
from relaysim.profile.loading.origin import Origin
from relaysim.profile.loading.placing import check_tables, displace_guesses, place_points
from relaysim.profile.loading.point_builder import about, build_point, expand, fill_default, raw_spans, series_numbers
from relaysim.profile.model import Profile
from relaysim.profile.point import Point
from relaysim.profile.schema import Panel, PointSpec

MAX_POINTS = 200_000
_PLACING_KEYS = {"register", "table", "address", "internal"}
# Without one of these, the other keys of a point cannot be judged.
_SHAPING_KEYS = _PLACING_KEYS | {"type", "byte", "scale", "scale_by", "offset", "values", "states", "bits", "repeat"}
_SHAPING_KEYS |= {"range_by", "ranges"}


def build_profile(name: str, merged: MergedProfile) -> Profile:
    """Raises InputError with every problem of every file that was merged."""
    flawed: set[int] = set()
    entries = _build_points(merged, flawed)
    points = {point.name: point for point in entries}
    _link_points(entries, points, merged, flawed)
    check_tables(merged)
    displace_guesses(merged, entries)
    placed = {table: place_points(table, merged, entries) for table in Table}
    lowest, highest = merged.rules.units
    if lowest > highest:
        merged.documents[-1].complain(("rules", "units"), "units: the lowest is above the highest; swap them")
    profile = Profile(
        name=name,
        title=merged.title or name,
        rules=merged.rules,
        points=points,
        layouts=[
            Layout(table, merged.table_spec(table), placed[table], merged.rules, merged.reserved, merged.refused)
            for table in Table
        ],
        reserved=merged.reserved,
        refused=merged.refused,
        formula_places={p: entry.formula_place for p, entry in entries.items() if p.formula and entry.formula_place},
        reactions=merged.reactions,
        assumed=merged.assumed,
        identity=merged.identity,
        exception_status=_exception_status(merged, points),
        behaviours=list(merged.behaviours.values()),
        panel=merged.panel[0] if merged.panel else None,
        digest=hashlib.sha256(repr([document.data for document in merged.documents]).encode()).hexdigest(),
        files={document.file: document.digest for document in merged.documents},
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


def _exception_status(merged: MergedProfile, points: dict[str, Point]) -> Point | None:
    if not merged.rules.exception_status:
        return None
    name, origin = to_key(merged.rules.exception_status), Origin(merged.documents[-1], ("rules", "exception_status"))
    point = points.get(name)
    if point is None and name not in merged.points:
        origin.complain(f"exception_status: there is no point {quote(name)}; {origin.suggest(name, points)}")
    elif point and not point.format.has_bits:
        origin.complain(f"exception_status: {name} is a {point.format.name}; name an integer or bits point")
    elif 7 not in merged.rules.functions:
        origin.complain("exception_status: function 7 is not switched on; add 7 to `functions`")
    return point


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
            model = build_point(name, spec, entry.section, merged.rules, flaws, merged.wide)
            if len(entries) + len(series_numbers(name, spec)) * (1 + (spec.banks or 0)) > MAX_POINTS:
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


def _link_points(
    entries: dict[Point, PointEntry], points: dict[str, Point], merged: MergedProfile, flawed: set[int]
) -> None:
    """Tie each point to the settings that its range and scale depend on, and then give it its default."""
    dependent = [point for point, entry in entries.items() if entry.spec.range_by or entry.spec.scale_by]

    def for_each(step: Callable[[Point, PointEntry], None]) -> None:
        for point in dependent:
            if id(entry := entries[point]) not in flawed:
                try:
                    step(point, entry)
                except _SettingFlawed:
                    flawed.add(id(entry))
                except ValueError as error:
                    flawed.add(id(entry))
                    _report(entry, f"{point.name}: {error}")

    def setting_for(point: Point, key: str, written: str) -> Point:
        name = to_key(written)
        setting = points.get(name)
        if name in merged.points and (setting is None or id(merged.points[name]) in flawed):
            raise _SettingFlawed
        if setting is point:
            raise ValueError(f"{key}: a {key.removesuffix('_by')} cannot depend on its own point; name another setting")
        if setting is None:
            raise ValueError(f"{key}: there is no point {quote(name)}; {entries[point].origin.suggest(name, points)}")
        return setting

    def link(point: Point, entry: PointEntry) -> None:
        if entry.spec.scale_by:
            factor = setting_for(point, "scale_by", entry.spec.scale_by)
            _link_scale(point, factor, entries[factor].spec)
        if entry.spec.range_by:
            _link_range(point, setting_for(point, "range_by", entry.spec.range_by), entry.spec)

    for_each(link)
    dependent.sort(key=dependency_depth)
    for_each(lambda point, entry: fill_default(point, entry.spec))
    scaled: dict[Point, list[Point]] = {}
    for point in dependent:
        if point.scale_by:
            scaled.setdefault(point.scale_by, []).append(point)
    for factor, its_points in scaled.items():
        factor.scales = tuple(its_points)


class _SettingFlawed(Exception):
    """The setting that a point depends on has an error of its own, so the point cannot be judged."""


def _link_scale(point: Point, factor: Point, factor_spec: PointSpec) -> None:
    is_whole = factor.format.has_bits and factor.format.name != "char"
    if not is_whole or (factor.scale, factor.offset) != (1, 0) or factor_spec.scale_by:
        raise ValueError(f"scale_by: {factor.name} cannot hold a power of ten; name an integer point with no scale")
    point.scale_by = factor


def _link_range(point: Point, setting: Point, spec: PointSpec) -> None:
    written = spec.ranges or {}
    with about("ranges"):
        point.ranges = {
            setting.parse(case): raw_spans(point, spans, rounded=not spec.scale_by) for case, spans in written.items()
        }
    point.range_by = setting
    if len(point.ranges) < len(written):
        raise ValueError("ranges: two entries stand for the same value; remove one")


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
                (target.resolve(default_raw) if isinstance(target, Point) else target).parse(value)
        except (NotFoundError, ValueError) as error:
            origin.complain(f"panel: {error}", *path)
