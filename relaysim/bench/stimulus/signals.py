"""Values that move: ramp, sine, noise, steps, and recordings."""

import bisect
import itertools
import math
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from relaysim.clock import Timer
from relaysim.device.device import Device
from relaysim.device.forcing import current_raw, set_raw
from relaysim.errors import RelaysimError, quote
from relaysim.files.fields import Flag, Integer, Number, Scalar, Spec, Text, choice
from relaysim.profile.formats import Raw
from relaysim.profile.point import Bit, Point, PointOrBit

Shape = Literal["ramp", "sine", "noise", "steps", "csv"]

# For each shape: the keys that it needs, and those that it may have.
_KEYS = {
    "ramp": ({"to", "seconds"}, {"from", "repeat", "interval"}),
    "sine": ({"amplitude", "period"}, {"mean", "interval"}),
    "noise": ({"amplitude"}, {"mean", "seed", "interval"}),
    "steps": ({"values"}, {"seconds", "times", "repeat", "file", "lines"}),
    "csv": ({"file", "column"}, {"seconds", "time_column", "repeat", "encoding", "sheet"}),
}
_Seconds = Annotated[Number, Field(ge=0.001, le=1e9)]


class SignalSpec(Spec):
    signal: Annotated[Shape, choice(Shape)]
    start: Number | None = Field(None, alias="from")
    """Where a ramp starts; by default the present value."""
    to: Number | None = None
    seconds: _Seconds | None = None
    """How long a ramp takes, or each step or row lasts (1 s by default)."""
    mean: Number | None = None
    """By default the present value."""
    amplitude: Number | None = None
    period: _Seconds | None = None
    seed: Integer | None = None
    values: Annotated[tuple[Scalar, ...], Field(min_length=1)] | None = None
    times: tuple[Annotated[Number, Field(ge=0, le=1e9)], ...] | None = None
    """When each step begins, in seconds from the start."""
    file: Text | None = None
    lines: tuple[Integer, ...] | None = None
    """For steps that were read from `file`: the line of each, by which an error names it."""
    encoding: Text | None = None
    sheet: Text | None = None
    column: Text | None = None
    time_column: Text | None = None
    repeat: Flag | None = None
    interval: _Seconds | None = None
    """Seconds between updates; 0.1 by default."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        fields = type(self).model_fields
        given = {field.alias or name for name, field in fields.items() if getattr(self, name) is not None}
        needed, optional = _KEYS[self.signal]
        if missing := needed - given:
            raise ValueError(f"a {self.signal} signal needs {' and '.join(sorted(missing))}; add that")
        if extra := given - needed - optional - {"signal"}:
            takes = ", ".join(sorted(needed | optional))
            raise ValueError(f"a {self.signal} signal has no {quote(min(extra))}; it takes {takes}")
        times = self.times
        if times is not None and (len(times) != len(self.values or ()) or list(times) != sorted(times)):
            raise ValueError("`times` must rise and be as many as `values`; correct them")
        return self


@dataclass(frozen=True)
class Signal:
    """A signal checked against its point. Recordings have been turned into steps before."""

    target: PointOrBit
    spec: SignalSpec
    steps: tuple[Raw, ...] = ()

    @classmethod
    def checked(cls, target: PointOrBit, spec: SignalSpec) -> "Signal":
        """Raises ValueError."""
        if spec.signal == "csv":
            raise ValueError("the daemon opens no file for a client; send the recording as steps with times")
        if spec.values:
            return cls(target, spec, tuple(_steps(target, spec)))
        if isinstance(target, Bit) or target.is_text or target.format.name == "char" or target.bits:
            raise ValueError(f"a {spec.signal} signal needs a number; use steps")
        if target.values and not target.spans:
            raise ValueError(f"a {spec.signal} signal cannot move between labels; use steps")
        for value in (spec.start, spec.to, spec.mean):
            if value is not None:
                parse_step(target, value)
        return cls(target, spec)


def _steps(target: PointOrBit, spec: SignalSpec) -> Iterator[Raw]:
    for value, line in zip(spec.values or (), itertools.chain(spec.lines or (), itertools.repeat(0)), strict=False):
        try:
            yield parse_step(target, value)
        except ValueError as error:
            raise ValueError(f"{spec.file}:{line}: {error}" if line else error) from None


def parse_step(target: PointOrBit, value: object) -> Raw:
    raw = target.parse(value)
    if isinstance(target, Point):
        target.require_allowed(raw)
    return raw


# Seconds since the start, to the raw value and the time of the next change (None at the end).
_Course = Callable[[float], tuple[Raw | None, float | None]]


class Player:
    """Plays a signal on the device's clock. What it sets is never stored."""

    def __init__(self, device: Device, signal: Signal, finished: Callable[[], object]) -> None:
        self.signal = signal
        self._device = device
        self._finished = finished
        self._timer = Timer(device.clock, self._update)

    def start(self) -> None:
        target = self.signal.target
        self._course = self._smooth(target) if isinstance(target, Point) and not self.signal.steps else self._stepped()
        self._elapsed = 0.0
        self._update()

    def stop(self) -> None:
        self._timer.cancel()

    def _update(self) -> None:
        raw, following = self._course(self._elapsed)
        with self._device.batch(store=False):
            if raw is not None:
                self._device.run_guarded(lambda: self._set(raw))
        if following is None:
            self._finished()
        else:
            self._timer.start(following - self._elapsed)
            self._elapsed = following

    def _set(self, raw: Raw) -> None:
        try:
            set_raw(self._device, self.signal.target, raw)
        except RelaysimError as error:
            self._device.announce("a signal's value was refused", reason=str(error))

    def _stepped(self) -> _Course:
        spec, steps = self.signal.spec, self.signal.steps
        times = spec.times or [index * (spec.seconds or 1) for index in range(len(steps))]
        last_lasts = spec.seconds or (times[-1] - times[-2] if len(times) > 1 else 0) or 1
        cycle = times[-1] + max(last_lasts, 0.001)

        def course(elapsed: float) -> tuple[Raw | None, float | None]:
            # The margin absorbs rounding in the sums of times.
            laps, within = divmod(elapsed + 1e-6, cycle)
            index = bisect.bisect_right(times, within)
            following = times[index] if index < len(times) else cycle if spec.repeat else None
            return steps[index - 1] if index else None, None if following is None else laps * cycle + following

        return course

    def _smooth(self, point: Point) -> _Course:
        spec = self.signal.spec
        present = float(point.to_value(current_raw(self._device, point)))
        base = next(
            value for value in (spec.start, spec.mean, present if math.isfinite(present) else 0) if value is not None
        )
        amplitude, length, dice = spec.amplitude or 0, spec.seconds or 1, random.Random(spec.seed)

        def course(elapsed: float) -> tuple[Raw | None, float | None]:
            following: float | None = elapsed + (spec.interval or 0.1)
            if spec.signal == "sine":
                value = base + amplitude * math.sin(math.tau * elapsed / (spec.period or 1))
            elif spec.signal == "noise":
                value = base + dice.uniform(-amplitude, amplitude)
            else:
                done = elapsed / length % 1 if spec.repeat else min(elapsed / length, 1)
                value = base + ((spec.to or 0) - base) * done
                if not spec.repeat:
                    following = min(following or 0, length) if done < 1 else None
            raw = point.to_raw(value)
            within = (min(max(raw, low), high) for low, high in self._device.spans_now(point))
            return min(within, key=lambda near: abs(near - raw), default=raw), following

        return course
