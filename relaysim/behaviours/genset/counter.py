"""One total of a rate over minutes, and the points that show it."""

import math
from functools import cached_property
from typing import Annotated

from pydantic import Field

from relaysim.behaviours.base import Wiring
from relaysim.behaviours.conditions import ALWAYS, When
from relaysim.behaviours.point_kinds import DrivenQuantity, FlagRef, Positive
from relaysim.behaviours.quantities import Quantity, amount, bounded, nearest_allowed, points_among
from relaysim.device.device import Device
from relaysim.device.hooks import Write
from relaysim.files.fields import Flag
from relaysim.profile.formats import FloatFormat
from relaysim.profile.point import Point, point_of

# A reading is rounded to this part of a step first, so that the noise of a sum cannot hold it back.
_STEP_DIGITS = 5


class Readout(Wiring):
    """One point that shows a total, in its own unit."""

    point: DrivenQuantity
    per: Positive = 1
    wrap: Positive | None = None

    @classmethod
    def from_shorthand(cls, value: object) -> object:
        return {"point": value} if isinstance(value, str) else value

    @cached_property
    def ends(self) -> list[float]:
        """The lowest and highest total that the point can show."""
        point = self.point
        spans = [*point.spans, *(span for spans in point.ranges.values() for span in spans)]
        raws = [end for span in spans for end in span] if point.spans else [point.format.low, point.format.high]
        totals = [bounded(raw * point.scale + point.offset) * self.per for raw in raws]
        return [min(totals), max(totals)]


class CounterWiring(Wiring):
    """When and how fast one counter counts, and where it is shown."""

    show: Annotated[tuple[Readout, ...], Field(min_length=1)]
    when: When = ALWAYS
    rate: Quantity = 1
    down: Flag = False
    reset: FlagRef | None = None
    reset_to: Quantity = 0
    remainder: DrivenQuantity | None = None

    def model_post_init(self, _: object) -> None:
        if self.remainder and not isinstance(self.remainder.format, FloatFormat):
            raise ValueError(f"remainder: {self.remainder.name} cannot hold a fraction; give it `type: double`")

    @cached_property
    def sources(self) -> list[Readout]:
        """The readouts from which the total can be put together again."""
        return [readout for readout in self.show if readout is self.show[0] or readout.wrap]

    @cached_property
    def highest(self) -> dict[Point, float]:
        """The total at which each readout stops. Minutes stop at 59 when their hours have stopped."""
        tops = {readout.point: math.inf if readout.wrap else readout.ends[1] for readout in self.show}
        for part in self.show:
            wholes = [each for each in self.show if part.wrap and not each.wrap and each.per == part.per * part.wrap]
            if wholes:
                tops[part.point] = wholes[0].ends[1] + wholes[0].per - part.per * part.point.scale
        return tops

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The total goes no further than some readout can show."""
        lowest = min(0 if readout.wrap else readout.ends[0] for readout in self.show)
        return max(lowest, 0), max(*self.highest.values(), 0)


class Counter:
    """One total on one device."""

    __slots__ = ("_device", "_since", "_stored", "_total", "due", "rate", "wiring")

    def __init__(self, device: Device, wiring: CounterWiring) -> None:
        self._device, self.wiring = device, wiring
        self.rate = 0.0
        self._since = device.clock.now()
        # When a readout next changes.
        self.due = math.inf
        self._total = self._stored = self._shown_total()

    @property
    def seconds_left(self) -> float:
        """Until a countdown reaches 0."""
        counting_down = self.wiring.down and self.rate > 0 and self._total > self.wiring.limits[0]
        if not counting_down:
            return math.inf
        return self._since + 60 * (self._total - self.wiring.limits[0]) / self.rate - self._device.clock.now()

    @property
    def was_restored(self) -> bool:
        """Whether a point from which the total is put together has left its default."""
        points = [*(readout.point for readout in self.wiring.sources), *points_among(self.wiring.remainder)]
        return any(self._device.image.read(point) != point.default for point in points)

    def resume(self) -> None:
        """Go on from what the store has put into the points."""
        if self.wiring.remainder:
            self._stored = self._limited(self._shown_total() + amount(self._device, self.wiring.remainder))
            self._total, self._since = self._stored, self._device.clock.now()
        self.show()

    def follow_store(self) -> None:
        """A reload can restore values into a device that is already running."""
        first = self.wiring.show[0]
        if self._device.image.read_unforced(first.point) != first.point.format.encode(self._reading(first)):
            self.resume()

    def update(self) -> None:
        device, wiring = self._device, self.wiring
        rate = amount(device, wiring.rate) if wiring.when.holds(device) else 0.0
        if rate != self.rate:
            self.catch_up()
            self.rate = rate
            self.show()
            if not rate:
                self.store()

    def catch_up(self) -> None:
        now = self._device.clock.now()
        change = self.rate * (now - self._since) / 60
        self._total, self._since = self._limited(self._total + (-change if self.wiring.down else change)), now

    def show(self) -> None:
        gap = math.inf
        rising = (self.rate > 0) != self.wiring.down
        for readout in self.wiring.show:
            self._device.put(readout.point, readout.point.format.encode(self._reading(readout)))
            step = readout.per * abs(readout.point.scale)
            # From just behind the total, as a reading may change at a whole step or right after it.
            slack = step * 10**-_STEP_DIGITS
            gap = min(gap, ((-self._total if rising else self._total) + slack) % step - 2 * slack)
        self.due = self._since + 60 * gap / abs(self.rate) if self.rate else math.inf

    def store(self) -> None:
        device, remainder = self._device, self.wiring.remainder
        if remainder and self._total != self._stored:
            self._stored = self._total
            device.put(remainder, self._total - self._shown_total(), store=True)
            for readout in self.wiring.sources:
                device.put(readout.point, device.image.read_unforced(readout.point), store=True)

    def preset(self, write: Write) -> None:
        self.catch_up()
        for readout in self.wiring.show:
            # Writing back what was read must not drop the part of a unit that has built up.
            if readout.point is write.point and write.raw != self._reading(readout):
                self._total = self._limited(_with_reading(self._total, readout, bounded(float(write.value))))
        self.show()
        self.store()

    def reset(self) -> None:
        device, wiring = self._device, self.wiring
        if wiring.reset and device.flag(wiring.reset):
            device.put(wiring.reset, 0, store=point_of(wiring.reset).stored)
            self.catch_up()
            self._total = self._limited(_with_reading(self._total, wiring.show[0], amount(device, wiring.reset_to)))
            self.show()
            self.store()

    def _limited(self, total: float) -> float:
        lowest, highest = self.wiring.limits
        return min(max(total, lowest), highest)

    def _shown_total(self) -> float:
        total = 0.0
        for readout in self.wiring.sources:
            total = _with_reading(total, readout, amount(self._device, readout.point))
        return total

    def _reading(self, readout: Readout) -> int | float:
        step = readout.point.scale
        steps = round(min(self._total, self.wiring.highest[readout.point]) / readout.per / step, _STEP_DIGITS)
        value = (math.ceil(steps) if self.wiring.down else math.floor(steps)) * step
        return nearest_allowed(self._device, readout.point, value % readout.wrap if readout.wrap else value)


def _with_reading(total: float, readout: Readout, value: float) -> float:
    """The total at which the readout shows `value`. One that wraps leaves the larger part as it is."""
    return (total - total % (readout.per * readout.wrap) if readout.wrap else 0.0) + value * readout.per
