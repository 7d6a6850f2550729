"""Keeps points that hold the same quantity in step, as in a device with an old and a new register map."""

from functools import partial

from pydantic import Field

from relaysim.behaviours.base import Behaviour, Driven, Ref, Wiring
from relaysim.behaviours.flag_words import unheld
from relaysim.behaviours.point_kinds import NumberPoint, is_number
from relaysim.behaviours.quantities import nearest_allowed
from relaysim.files.fields import Integer, Number
from relaysim.profile.formats import Raw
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


class Copy(Wiring):
    source: Ref = Field(alias="from")
    to: Driven
    high_word: NumberPoint | None = None
    times: Number = 1
    plus: Number = 0
    codes: _Codes = ()

    def model_post_init(self, _: object) -> None:
        _require_alike(self.source, self.to, self.codes)


class Pair(Wiring):
    points: tuple[Ref, Ref]
    codes: _Codes = ()

    def model_post_init(self, _: object) -> None:
        _require_alike(*self.points, self.codes)

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return {"points": value} if isinstance(value, list) else value


class MirrorWiring(Wiring):
    copies: tuple[Copy, ...] = ()
    pairs: tuple[Pair, ...] = ()


class Mirror(Behaviour[MirrorWiring]):
    def attach(self) -> None:
        hooks = self.device.hooks
        # What a pair has just put; such a change must not be passed back to the point that caused it.
        self._echoes: dict[PointOrBit, Raw] = {}
        for copy in self.wiring.copies:
            sources = [copy.source, copy.high_word] if copy.high_word else [copy.source]
            hooks.on_change(sources, partial(self._copy, copy))
        for pair in self.wiring.pairs:
            for side in (0, 1):
                # When the other's range widens, it may at last take the value that was clamped.
                limiter = point_of(pair.points[1 - side]).range_by
                sources = [pair.points[side], limiter] if limiter else [pair.points[side]]
                hooks.on_change(sources, partial(self._follow, pair, side))

    def start(self) -> None:
        for pair in self.wiring.pairs:
            self._follow(pair, 0)
        for copy in self.wiring.copies:
            self._copy(copy)

    def _copy(self, copy: Copy) -> None:
        device, source, target = self.device, copy.source, copy.to
        if isinstance(source, Point) and isinstance(target, Point) and source.bits and target.bits:
            self._copy_named_bits(source, target)
        elif copy.codes:
            self._put(target, next((new for old, new in copy.codes if old == device.raw(source)), 0))
        elif not is_number(source):
            self._put(target, device.raw(source))
        else:
            value = device.number(source) + (65536 * device.number(copy.high_word) if copy.high_word else 0)
            self._put(target, self._fit(target, value * copy.times + copy.plus))

    def _copy_named_bits(self, source: Point, target: Point) -> None:
        shown = int(self.device.raw(source))
        pattern = unheld(self.device, target)
        for name, index in source.bits.items():
            if (place := target.bits.get(name)) is not None:
                pattern = pattern & ~(1 << place) | (shown >> index & 1) << place
        self._put(target, pattern)

    def _follow(self, pair: Pair, side: int) -> None:
        """A coarser or narrower point agrees when it is as close as it can be, and then changes nothing."""
        source, target = pair.points[side], pair.points[1 - side]
        if self._echoes.pop(source, None) == self.device.raw(source):
            return
        wanted = self._translated(pair, side)
        if wanted != self.device.raw(target) and self._translated(pair, 1 - side) != self.device.raw(source):
            self._echoes[target] = wanted
            self._put(target, wanted, store=point_of(target).stored)

    def _translated(self, pair: Pair, side: int) -> Raw:
        """What the other point would be, going by this side."""
        source, target = pair.points[side], pair.points[1 - side]
        if pair.codes:
            raw = self.device.raw(source)
            return next((codes[1 - side] for codes in pair.codes if codes[side] == raw), self.device.raw(target))
        return self._fit(target, self.device.number(source)) if is_number(source) else self.device.raw(source)

    def _fit(self, target: PointOrBit, value: float) -> Raw:
        return int(bool(value)) if isinstance(target, Bit) else nearest_allowed(self.device, target, value)

    def _put(self, target: PointOrBit, raw: Raw, *, store: bool = False) -> None:
        self.device.put(target, raw if isinstance(target, Bit) else target.format.encode(raw), store=store)
