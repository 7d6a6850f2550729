"""A compiled formula, and the frame in which it is evaluated."""

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from relaysim.device.device import Device
from relaysim.errors import Place
from relaysim.formula.timed import Motion, State
from relaysim.profile.formats import Raw
from relaysim.profile.point import Bit, Point, PointOrBit, Value, point_of


@dataclass(frozen=True, slots=True)
class Source:
    """A point or bit that a formula reads. `device` names another device; it is empty for the formula's own."""

    target: PointOrBit
    device: str = ""

    @property
    def point(self) -> Point:
        return point_of(self.target)


class Frame:
    """What a formula sees: one moment of its device, or a trial of a later one."""

    __slots__ = ("branches", "device", "now", "others", "overrides", "states")

    def __init__(self, device: Device, now: float = 0) -> None:
        self.device = device
        self.now = now
        # The running device and its point, for each source in another device.
        self.others: Mapping[Source, tuple[Device, PointOrBit]] = {}
        self.states: Mapping[TimedCall, State] = {}
        # Raw values that stand in for the device's own, such as one that is being written.
        self.overrides: dict[Point, Raw] = {}
        # How each comparison came out. While these stay the same, every result moves smoothly.
        self.branches: list[object] = []

    def raw(self, source: Source) -> Raw:
        target = source.target
        if source.device:
            device, target = self.others[source]
            return device.raw(target)
        raw = self.overrides.get(point_of(target)) if self.overrides else None
        if raw is None:
            return self.device.raw(target)
        return int(raw) >> target.index & 1 if isinstance(target, Bit) else raw

    def value(self, source: Source) -> Value:
        """In engineering units. NaN counts as 0, as it does in every model."""
        raw = self.raw(source)
        device, target = self.others[source] if source.device else (self.device, source.target)
        if isinstance(target, Bit):
            return raw
        return device.scaled.get(target, target).to_value(raw) if raw == raw else 0


# Gives a number or text; which of the two is settled when the formula is compiled.
Evaluate = Callable[[Frame], Any]
# What a calculation raises on values that have no result.
FAILURES = (ArithmeticError, ValueError)


@dataclass(frozen=True, eq=False)
class TimedCall:
    """One call of a function that remembers, such as `ramp`."""

    kind: type[State]
    arguments: tuple[Evaluate, ...]
    # It stands among the arguments of a Motion, so it is fed after the results are known.
    late: bool
    # Its value is the point's value, so it starts from that, and jumps when the point is written.
    is_result: bool

    @property
    def is_motion(self) -> bool:
        return issubclass(self.kind, Motion)


@dataclass(eq=False)
class Formula:
    """A checked formula. It holds no state, so every device of a profile shares it."""

    evaluate: Evaluate = lambda _: 0
    # Each source, and whether a change of it reaches the result at once and not only through a Motion.
    reads: dict[Source, bool] = field(default_factory=dict)
    # Inner calls come before the calls that use them.
    calls: list[TimedCall] = field(default_factory=list)

    @property
    def remembers_result(self) -> bool:
        return any(call.is_result for call in self.calls)


@dataclass(frozen=True, eq=False)
class Calculation:
    """A formula, the point that takes its result (none, for a reaction's condition), and where it was written."""

    target: PointOrBit | None
    formula: Formula
    place: Place


class GroupPlan:
    """Calculations that run together, each after those whose results it needs."""

    def __init__(self, calculations: Sequence[Calculation], wired: Container[Point] = ()) -> None:
        self.calculations = calculations
        # The points that behaviours use.
        self.wired = wired
        self.results = {point_of(each.target): each for each in calculations if each.target}
        self.calls = [(each, call) for each in calculations for call in each.formula.calls]
        sources = dict.fromkeys(source for each in calculations for source in each.formula.reads)
        self.inputs = [source for source in sources if source.device or source.point not in self.results]
        self.reused = {source.point for source in sources if not source.device} & self.results.keys()
        self.stored = [point for point, each in self.results.items() if point.stored and each.formula.remembers_result]
