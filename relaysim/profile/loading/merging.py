"""A profile file laid over the ones that it extends, before its points are built."""

import itertools
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from relaysim.errors import Place, Problem, quote
from relaysim.files.document import Document
from relaysim.files.fields import Spec
from relaysim.files.scalars import to_key
from relaysim.files.yaml_tree import Map
from relaysim.modbus.tables import ADDRESS_SPACE, Table
from relaysim.profile.loading.origin import Origin
from relaysim.profile.loading.point_builder import build_point, expand, series_numbers
from relaysim.profile.model import BehaviourEntry
from relaysim.profile.schema import (
    Identity,
    Panel,
    PointSpec,
    ProfileSpec,
    Reaction,
    Refused,
    Reserved,
    Rules,
    Section,
    TableSpec,
)

S = TypeVar("S", bound=Spec)

_PLAIN_TABLE = TableSpec.model_construct()
_POSITION = ("number", "table", "address", "internal")
_DEFAULTS = dict.fromkeys(("default", "default_hex"))


@dataclass(frozen=True)
class PointEntry:
    """A point's keys after merging, with the place at which it was last written."""

    spec: PointSpec
    section: str
    origin: Origin
    # Made from a repeat, so that an entry under its own name changes it and is no duplicate.
    unrolled: bool = False
    # Where its formula stands, which may be in a file that is extended.
    formula_place: Place | None = None


@dataclass
class MergedProfile:
    """All that a profile file and the files that it extends say, with the later file overriding."""

    documents: list[Document] = field(default_factory=list)
    title: str = ""
    rules: Rules = field(default_factory=Rules)
    identity: Identity = field(default_factory=Identity)
    assumed: dict[str, str] = field(default_factory=dict)
    tables: dict[str, tuple[TableSpec, Origin]] = field(default_factory=dict)
    wide: dict[Table, tuple[range, ...]] = field(default_factory=dict)
    points: dict[str, PointEntry] = field(default_factory=dict)
    reserved: list[Reserved] = field(default_factory=list)
    refused: list[Refused] = field(default_factory=list)
    reactions: list[tuple[Reaction, Callable[..., Place]]] = field(default_factory=list)
    behaviours: dict[str, BehaviourEntry] = field(default_factory=dict)
    panel: tuple[Panel, Origin] | None = None
    # The names with {n}, by what is left of them without digits, so that a member finds its series at once.
    _series: dict[str, list[str]] = field(default_factory=dict)

    def lay_over(self, spec: ProfileSpec, document: Document) -> None:
        self.documents.append(document)
        sections = {to_key(entry.section) for entry in self.points.values() if entry.section} if spec.remove else set()
        for name in spec.remove:
            self._unroll_series_of(to_key(name))
        inherited = dict(self.points) if spec.remove else {}
        for index, name in enumerate(spec.remove):
            self._remove(to_key(name), sections, Origin(document, ("remove", index)))
        removed = {name: entry for name, entry in inherited.items() if name not in self.points}
        self.title = spec.title or self.title
        self.rules = _overlay(self.rules, spec.rules)
        self.identity = _overlay(self.identity, spec.identity)
        # A rule that the file states is no longer the parent's assumption.
        kept = {key: text for key, text in self.assumed.items() if key not in spec.rules.model_fields_set}
        self.assumed = kept | {
            to_key(key) if to_key(key) in Rules.model_fields else key: text for key, text in spec.assumed.items()
        }
        for key, table in spec.tables.items():
            merged = _overlay(self.tables[key][0], table) if key in self.tables else table
            self.tables[key] = (merged, Origin(document, ("tables", key)))
            self.wide[Table[key.upper()]] = merged.wide
        self._add_points("", Section.model_construct(points=spec.points), Origin(document, ()))
        for title, section in spec.sections.items():
            self._add_points(title, section, Origin(document, ("sections", title)))
        if gone := {name: entry for name, entry in removed.items() if name not in self.points}:
            self._keep_wired_points(gone, document)
            self._drop_formulas_naming(gone.keys() - self.points.keys(), document)
        self.reserved += spec.reserved
        self.refused += spec.refused
        # A profile keeps these places, and would keep the whole file's data with them.
        part = Document(next((v for key, v in document.data.items() if to_key(key) == "reactions"), []), document.file)
        self.reactions += [(each, Origin(part, (index,)).place) for index, each in enumerate(spec.reactions)]
        for name in spec.behaviours:
            self._add_behaviour(name, document)
        if spec.panel:
            self.panel = (spec.panel, Origin(document, ("panel",)))

    def table_spec(self, table: Table) -> TableSpec:
        return self.tables[table.key][0] if table.key in self.tables else _PLAIN_TABLE

    def _remove(self, name: str, sections: set[str], origin: Origin) -> None:
        if name in self.points:
            del self.points[name]
        elif name in self.behaviours:
            del self.behaviours[name]
        elif name in sections:
            self.points = {key: entry for key, entry in self.points.items() if to_key(entry.section) != name}
        elif name in Rules.model_fields:
            self.rules = self.rules.model_copy(update={name: Rules.model_fields[name].default})
            self.assumed.pop(name, None)
        elif name in ("reserved", "refused", "reactions"):
            getattr(self, name).clear()
        else:
            fix = origin.suggest(name, itertools.chain(self.points, self.behaviours), "take it off the list")
            origin.report(f"remove: the extended profile has nothing named {quote(name)}; {fix}")

    def _keep_wired_points(self, gone: dict[str, PointEntry], document: Document) -> None:
        """A removed point that an inherited behaviour names loses only its register.

        Otherwise a file would stop loading whenever the profile that it extends put one more point to use.
        """
        wiring = repr([entry.document.data for entry in self.behaviours.values()])
        words = set(re.findall(r"\w+", wiring.lower()))
        stems = set(map(_stem, words))
        kept = [name for name in gone if name in words or ("{n}" in name and _stem(name) in stems)]
        for name in kept:
            entry = gone[name]
            keys = dict.fromkeys((*_POSITION, "byte", "also_input")) | {"internal": True}
            self.points[name] = replace(entry, spec=entry.spec.model_copy(update=keys))
            settings = (to_key(setting or "") for setting in (entry.spec.range_by, entry.spec.scale_by))
            kept += (setting for setting in settings if setting in gone and setting not in kept)
        if kept:
            message = f"{', '.join(kept[:5])}{' ...' * (len(kept) > 5)}: kept without a register, for a behaviour"
            document.notes.append(Problem(document.place(("remove",)), message))

    def _drop_formulas_naming(self, gone: set[str], document: Document) -> None:
        """An inherited formula or reaction that needs a removed point must not keep the file from loading."""

        def needs_removed(subject: str, *texts: str) -> bool:
            needed = gone.intersection(re.findall(r"[\w{}]+", " ".join(texts).lower()))
            if needed:
                message = f"{subject}, because it needs the removed point {min(needed)}"
                document.notes.append(Problem(document.place(("remove",)), message))
            return bool(needed)

        for name, entry in self.points.items():
            is_inherited = entry.formula_place and entry.formula_place.file != document.file
            if is_inherited and needs_removed(f"{name} is no longer calculated", entry.spec.formula or ""):
                spec = entry.spec.model_copy(update={"formula": None, "access": entry.spec.access or "r"})
                self.points[name] = replace(entry, spec=spec)
        self.reactions = [
            (each, place)
            for each, place in self.reactions
            if not needs_removed(
                f"the reaction at {place()} is left out", *each.write, each.when or "", *each.set, *each.set.values()
            )
        ]

    def _unroll_series_of(self, name: str) -> bool:
        """Turn the series that holds `name` into single points, so that one can differ."""
        for pattern in self._series.get(_stem(name), ()) if self._series else ():
            entry = self.points.get(pattern)
            if entry and (singles := _singles(pattern, entry.spec, self, name)):
                del self.points[pattern]
                self.points |= {key: replace(entry, spec=spec, unrolled=True) for key, spec in singles}
                return True
        return False

    def _add_points(self, title: str, section: Section, origin: Origin) -> None:
        shared = {key: getattr(section, key) for key in ("source", "unconfirmed") if getattr(section, key) is not None}
        for written, spec in section.points.items():
            name, here = to_key(written), Origin(origin.document, (*origin.path, "points", written))
            placed = any(getattr(spec, key) is not None for key in _POSITION)
            if name not in self.points:
                self._unroll_series_of(name)
            if missing := {key: value for key, value in shared.items() if key not in spec.model_fields_set}:
                spec = spec.model_copy(update=missing)
            earlier = self.points.get(name)
            if earlier and earlier.origin.document is origin.document and (placed or not earlier.unrolled):
                first = origin.document.place(earlier.origin.path).line
                why = ", and two series need two names even if their numbers differ" if "{n}" in name else ""
                here.report(f"the name {name} is already used on line {first}{why}; rename one")
                continue
            formula_place = here.place("formula") if spec.formula else earlier.formula_place if earlier else None
            if earlier:
                base = earlier.spec.model_copy(update=dict.fromkeys(_POSITION)) if placed else earlier.spec
                if spec.model_fields_set & _DEFAULTS.keys():
                    base = base.model_copy(update=_DEFAULTS)
                spec = _overlay(base, spec)
            elif "{n}" in name:
                self._series.setdefault(_stem(name), []).append(name)
            heading = title or (earlier.section if earlier else "")
            self.points[name] = PointEntry(spec, heading, here, formula_place=formula_place)

    def _add_behaviour(self, name: str, document: Document) -> None:
        listed = next(value for key, value in document.data.items() if to_key(key) == "behaviours")
        line = document.place(("behaviours", name)).line
        wiring = Map()
        wiring.lines = {}
        earlier = self.behaviours.get(to_key(name))
        own: dict[str, Any] = listed.get(name) or {}
        for layer in (earlier.document.data[earlier.name] if earlier else {}, own):
            for key, value in layer.items():
                # Inherited lines are another file's, so errors in those keys point at this entry.
                wiring[to_key(key)] = value if layer is own else _without_lines(value)
                wiring.lines[to_key(key)] = layer.lines[key] if layer is own and isinstance(layer, Map) else line
        kind = str(wiring.pop("use", None) or (earlier.kind if earlier else name))
        root = Map({name: wiring})
        root.lines = {name: line}
        self.behaviours[to_key(name)] = BehaviourEntry(name, kind, Document(root, document.file))


def _overlay(base: S, change: S) -> S:
    return base.model_copy(update={key: getattr(change, key) for key in change.model_fields_set})


def _stem(name: str) -> str:
    return re.sub(r"\{n\}|[0-9]+", "", name)


def _without_lines(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: _without_lines(value) for key, value in node.items()}
    return [_without_lines(item) for item in node] if isinstance(node, list) else node


def _singles(pattern: str, spec: PointSpec, merged: MergedProfile, wanted: str) -> list[tuple[str, PointSpec]]:
    """The series as one spec for each point, or nothing if `wanted` is not among them."""
    parts = pattern.split("{n}")
    digits = (len(wanted) - len("".join(parts))) // (len(parts) - 1)
    try:
        numbers = series_numbers(pattern, spec)
        number = int(wanted[len(parts[0]) :][:digits])
        if number not in numbers or len(numbers) > ADDRESS_SPACE or pattern.replace("{n}", str(number)) != wanted:
            return []
        model = build_point(pattern, spec, "", merged.rules, [], merged.wide)
        points = list(expand(model, spec.model_copy(update={"banks": None})))
    except ValueError:
        return []
    singles = []
    for point in points:
        keys: dict[str, object] = {"repeat": None, "formula": point.formula or None}
        if not spec.internal:
            keys |= dict.fromkeys(_POSITION) | {"number": (point.table, point.address)}
        singles.append((point.name, spec.model_copy(update=keys)))
    return singles
