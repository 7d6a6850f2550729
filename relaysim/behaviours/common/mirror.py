"""Keeps points that hold the same quantity in step, as in a device with an old and a new register map."""

from collections.abc import Iterable
from functools import cached_property
from itertools import chain
from types import MethodType

from pydantic import Field

from relaysim.behaviours.base import Behaviour, Driven, Ref, Wiring
from relaysim.behaviours.flag_words import unheld
from relaysim.behaviours.point_kinds import NumberPoint, Positive, is_number
from relaysim.behaviours.quantities import nearest_allowed
from relaysim.behaviours.starting import needed_at_start
from relaysim.device.device import Device
from relaysim.files.fields import Integer, Number
from relaysim.profile.formats import Raw
from relaysim.profile.limits import default_raw
from relaysim.profile.point import Bit, Point, PointOrBit, point_of

_Codes = tuple[tuple[Integer, Integer], ...]


def _kind(target: PointOrBit) -> str:
    return "number" if is_number(target) else point_of(target).format.name.partition("(")[0]


def _require_alike(first: PointOrBit, second: PointOrBit, codes: _Codes) -> None:
    if not codes and _kind(first) != _kind(second):
        raise ValueError(f"{first.name} is a {_kind(first)} and {second.name} a {_kind(second)}; name two of a kind")
    for target, column in zip((first, second), zip(*codes, strict=True), strict=False):
        form = point_of(target).format
        if point_of(target).is_text or not form.low <= min(column) <= max(column) <= form.high:
            raise ValueError(f"codes: not all of them fit {target.name}; correct them, or name another point")


def _fit(device: Device, target: PointOrBit, value: float) -> Raw:
    if isinstance(target, Bit):
        return int(bool(value))
    raw = nearest_allowed(device, target, value)
    if target.values and not target.spans and not target.label(raw):
        return min(target.values, key=lambda code: abs(float(code) - raw))
    return raw


def _put(device: Device, target: PointOrBit, raw: Raw, *, store: bool = False) -> None:
    device.put(target, raw if isinstance(target, Bit) else target.format.encode(raw), store=store)


def _starting_raw(target: PointOrBit) -> Raw:
    raw = default_raw(point_of(target))
    return int(raw) >> target.index & 1 if isinstance(target, Bit) else raw


class Copy(Wiring):
    """One point that shows the value of another."""

    source: Ref = Field(alias="from")
    to: Driven
    high_word: NumberPoint | None = None
    times: Number = 1
    plus: Number = 0
    codes: _Codes = ()

    def model_post_init(self, _: object) -> None:
        _require_alike(self.source, self.to, self.codes)

    def apply(self, device: Device) -> None:
        source, target = self.source, self.to
        if isinstance(source, Point) and isinstance(target, Point) and source.bits and target.bits:
            shown, pattern = int(device.raw(source)), unheld(device, target)
            for name, index in source.bits.items():
                if (place := target.bits.get(name)) is not None:
                    pattern = pattern & ~(1 << place) | (shown >> index & 1) << place
            _put(device, target, pattern)
        elif self.codes:
            _put(device, target, next((new for old, new in self.codes if old == device.raw(source)), 0))
        elif not is_number(source):
            _put(device, target, device.raw(source))
        else:
            value = device.number(source) + (65536 * device.number(self.high_word) if self.high_word else 0)
            _put(device, target, _fit(device, target, value * self.times + self.plus))


class Pair(Wiring):
    """Two settings, each of which follows a write to the other."""

    points: tuple[Ref, Ref]
    codes: _Codes = ()
    times: Positive = 1

    def model_post_init(self, _: object) -> None:
        _require_alike(*self.points, self.codes)

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return {"points": value} if isinstance(value, list) else value

    def follow(self, device: Device, side: int, *, is_new: bool = False) -> None:
        """A coarser or narrower point that is as close as it can be changes nothing, unless its value is new."""
        source, target = self.points[side], self.points[1 - side]
        wanted = self._translated(device, side)
        if wanted != device.raw(target) and (is_new or self._translated(device, 1 - side) != device.raw(source)):
            _put(device, target, wanted, store=point_of(target).stored)

    def was_clamped(self, device: Device) -> bool:
        """Whether the first point is the nearest to the second in any of its ranges, as stored values may be."""
        first, second = self.points
        if self.codes or not isinstance(first, Point) or not is_number(first):
            return False
        raw = first.to_raw(device.number(second) / self.times)
        return any(
            device.raw(first) == min(max(raw, low), high) for spans in first.ranges.values() for low, high in spans
        )

    def _translated(self, device: Device, side: int) -> Raw:
        """What the other point would be, going by this side."""
        source, target = self.points[side], self.points[1 - side]
        if self.codes:
            raw = device.raw(source)
            return next((codes[1 - side] for codes in self.codes if codes[side] == raw), device.raw(target))
        if not is_number(source):
            return device.raw(source)
        return _fit(device, target, device.number(source) * (1 / self.times if side else self.times))


class _CopiesOf:
    """The copies of one point, as one callback that every device of the type can share."""

    def __init__(self) -> None:
        self.copies: list[Copy] = []

    def __call__(self, device: Device) -> None:
        for copy in self.copies:
            copy.apply(device)


class _PairLink:
    """The callback of one pair, which every device of the type can share."""

    def __init__(self, pair: Pair) -> None:
        self._pair = pair
        self._starting = tuple(map(_starting_raw, pair.points))
        # When a range widens, its point may at last take the value that was clamped.
        self._ranges_by = [point_of(target).range_by for target in pair.points]
        self.watched = [*pair.points, *filter(None, self._ranges_by)]

    def __call__(self, mirror: "Mirror") -> None:
        device, pair = mirror.device, self._pair
        before = mirror.agreed.get(id(pair), self._starting)
        changed = [side for side in (0, 1) if device.raw(pair.points[side]) != before[side]]
        if len(changed) == 1:
            pair.follow(device, changed[0], is_new=True)
        elif changed and not pair.was_clamped(device):
            pair.follow(device, 0)
        # Two equal values stay as they are, even if a range has narrowed and left them outside.
        elif not changed and any(self._ranges_by) and device.get(pair.points[0]) != device.get(pair.points[1]):
            pair.follow(device, 1 if self._ranges_by[0] else 0)
        mirror.agreed[id(pair)] = tuple(map(device.raw, pair.points))


class MirrorWiring(Wiring):
    """The copies and pairs of a profile."""

    copies: tuple[Copy, ...] = ()
    pairs: tuple[Pair, ...] = ()

    @cached_property
    def copies_by_source(self) -> dict[Point, _CopiesOf]:
        grouped: dict[Point, _CopiesOf] = {}
        for copy in self.copies:
            for source in filter(None, (point_of(copy.source), copy.high_word)):
                grouped.setdefault(source, _CopiesOf()).copies.append(copy)
        return grouped

    @cached_property
    def links(self) -> list[_PairLink]:
        return [_PairLink(pair) for pair in self.pairs]


class Mirror(Behaviour[MirrorWiring]):
    """Passes each change of a point on to its copies and to its partner."""

    def attach(self) -> None:
        device = self.device
        # By a pair's id, its raw values when it was last brought in step. They tell which side has changed since.
        self.agreed: dict[int, tuple[Raw, ...]] = {}
        # A bound method takes a quarter of the memory of a partial, and a bench may hold thousands of devices.
        for source, copies in self.wiring.copies_by_source.items():
            device.hooks.on_change(source, MethodType(copies, device))
        for link in self.wiring.links:
            device.hooks.on_change(link.watched, MethodType(link, self))
        items: Iterable[Pair | Copy] = chain(self.wiring.pairs, self.wiring.copies)
        self._starting = needed_at_start(self.wiring, device, items, _start)

    def start(self) -> None:
        for item in self._starting:
            _start(item, self.device)
            if isinstance(item, Pair):
                self.agreed[id(item)] = tuple(map(self.device.raw, item.points))


def _start(item: Pair | Copy, device: Device) -> None:
    if isinstance(item, Pair):
        item.follow(device, 0)
    else:
        item.apply(device)
