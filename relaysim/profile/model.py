"""A device type, ready to run. Every device of the type shares one Profile."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from relaysim.errors import NotFoundError, Place, Problem, quote, suggest
from relaysim.files.document import Document
from relaysim.files.scalars import to_key
from relaysim.modbus.tables import parse_register
from relaysim.profile.layout import Layout
from relaysim.profile.point import Bit, Point, PointOrBit
from relaysim.profile.schema import Identity, Panel, Reaction, Refused, Reserved, Rules


@dataclass(frozen=True)
class BehaviourEntry:
    """A behaviour's wiring as it stands in a file; `relaysim.behaviours` gives it meaning."""

    name: str
    kind: str
    document: Document


@dataclass(frozen=True, eq=False)
class Profile:
    """A device type: its points, its rules, and the wiring of what it does by itself."""

    name: str
    title: str
    rules: Rules
    points: Mapping[str, Point]
    # Indexed by Table.
    layouts: Sequence[Layout]
    reserved: Sequence[Reserved] = ()
    refused: Sequence[Refused] = ()
    # The line of each point's formula, in the order of the files.
    formula_places: Mapping[Point, Place] = field(default_factory=dict)
    # Each reaction, with a function that gives the line of one of its keys.
    reactions: Sequence[tuple[Reaction, Callable[..., Place]]] = ()
    assumed: Mapping[str, str] = field(default_factory=dict)
    identity: Identity = field(default_factory=Identity)
    # The point that function 7 reports.
    exception_status: Point | None = None
    behaviours: Sequence[BehaviourEntry] = ()
    panel: Panel | None = None
    # Equal for profiles that were read from the same content.
    digest: str = ""
    notes: Sequence[Problem] = ()
    # The digest of each file that it was read from, by which a reload sees that nothing has changed.
    files: Mapping[str, bytes] = field(default_factory=dict)

    @cached_property
    def scaled_points(self) -> Sequence[Point]:
        """The points whose scale factor is held in another point."""
        return [point for point in self.points.values() if point.scale_by]

    def find(self, written: object) -> PointOrBit:
        """Look up a name, a manual register number, or either with `.bit`."""
        name, dot, bit = to_key(written).partition(".")
        point = self.points.get(name) or self._by_register(name)
        if not dot:
            return point
        if not point.format.has_bits:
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
        layout = self.layouts[table]
        if len(halves := layout.points_in(address, 1)) > 1:
            raise NotFoundError(f"register {name} holds two points; name {halves[0].name} or {halves[1].name}")
        if point := layout.point_at(address):
            return point
        raise NotFoundError(f"{self.name} has no point at {name}; {listing}")
