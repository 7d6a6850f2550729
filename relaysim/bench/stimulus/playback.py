"""Plays signals on a device's clock. What they set is never stored."""

import bisect
import math
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from relaysim.bench.stimulus.signals import Signal, SignalSpec
from relaysim.clock import Timer
from relaysim.device import forcing
from relaysim.device.device import Device
from relaysim.errors import RelaysimError
from relaysim.profile import limits
from relaysim.profile.point import Point, PointOrBit, point_of

# Given the seconds since the start, it sets the point and returns the time of the next change (None at the end).
_Course = Callable[[float], float | None]
# Absorbs the rounding in sums of times.
_MARGIN = 1e-6


@dataclass(slots=True)
class Player:
    """One signal in progress."""

    signal: Signal
    course: _Course
    started: float
    # Seconds from the start to the next change.
    next_change: float = 0

    @property
    def due(self) -> float:
        return self.started + self.next_change


class Playback:
    """The signals of one device. Changes that fall due together are one event, so three phases move as one."""

    def __init__(self, device: Device) -> None:
        self.players: dict[PointOrBit, Player] = {}
        self._device = device
        # Not `device.timer`, which would store what the behaviours make of a signal's value.
        self._timer = Timer(device.clock, self._update)
        device.end_signals = self._end_moving

    def start(self, signals: Iterable[Signal]) -> None:
        """The points must have no signal yet."""
        now = self._device.clock.now()
        new = {signal.target: Player(signal, self._course(signal), now) for signal in signals}
        if new:
            self.players |= new
            self._advance(list(new.values()))

    def stop(self, targets: Iterable[PointOrBit] | None = None, *, forcing_too: bool = True) -> list[PointOrBit]:
        """Stop the signals that touch these points or bits, or all of them."""
        if not self.players:
            self._timer.cancel()
            return []
        named = set(self.players if targets is None else targets)
        touched = set(map(point_of, named))
        stopped = {
            target: player
            for target, player in self.players.items()
            if (target in named or target in touched or point_of(target) in named)
            and (forcing_too or not player.signal.forces)
        }
        for target in stopped:
            del self.players[target]
        self._schedule()
        forcing.release(self._device, [target for target, player in stopped.items() if player.signal.forces])
        return list(stopped)

    def close(self) -> None:
        self.players.clear()
        self._timer.cancel()
        self._timer.callback = lambda: None

    def _end_moving(self, points: Iterable[Point]) -> list[Point]:
        """For behaviours, which may stop a ramp but not lift what the engineer has frozen."""
        return list(map(point_of, self.stop(points, forcing_too=False)))

    def _update(self) -> None:
        until = min(player.due for player in self.players.values()) + _MARGIN
        self._advance([player for player in self.players.values() if player.due <= until])

    def _advance(self, players: list[Player]) -> None:
        with self._device.batch(store=False):
            for player in players:
                self._device.run_guarded(partial(self._step, player))
        self._schedule()

    def _step(self, player: Player) -> None:
        target, following = player.signal.target, None
        self._device.in_signal = True
        try:
            # A behaviour may stop a signal at any time, also in answer to its own value.
            if self.players.get(target) is player:
                following = player.course(player.next_change)
        finally:
            self._device.in_signal = False
            if following is not None:
                player.next_change = following
            elif self.players.get(target) is player:
                del self.players[target]

    def _schedule(self) -> None:
        due = min((player.due for player in self.players.values()), default=math.inf)
        if due < math.inf:
            self._timer.start(due - self._device.clock.now())
        else:
            self._timer.cancel()

    def _course(self, signal: Signal) -> _Course:
        if signal.forces:
            return _forced(self._device, signal.target, signal.spec)
        if signal.spec.values:
            return _stepped(self._device, signal.target, signal.spec)
        return _smooth(self._device, point_of(signal.target), signal.spec)


def _attempt(device: Device, change: Callable[[], None]) -> None:
    try:
        change()
    except RelaysimError as error:
        device.announce("a signal's value was refused", reason=str(error))


def _forced(device: Device, target: PointOrBit, spec: SignalSpec) -> _Course:
    point = point_of(target)

    def course(elapsed: float) -> float | None:
        if elapsed:
            forcing.release(device, [target])
            return None
        forcing.current_raw(device, point)
        data = bytes.fromhex(spec.raw) if spec.raw else device.image.read(point)
        forcing.hold(device, point, data, forcing.mask_of(target))
        return spec.seconds or math.inf

    return course


def _stepped(device: Device, target: PointOrBit, spec: SignalSpec) -> _Course:
    steps = spec.values or ()
    times = spec.times or [index * (spec.seconds or 1) for index in range(len(steps))]
    last_lasts = spec.seconds or (times[-1] - times[-2] if len(times) > 1 else 0) or 1
    cycle = times[-1] + max(last_lasts, 0.001)

    def course(elapsed: float) -> float | None:
        laps, within = divmod(elapsed + _MARGIN, cycle)
        if index := bisect.bisect_right(times, within):
            # Parsed only now, as the point's range or scale may have changed since the start.
            _attempt(device, partial(forcing.set_value, device, target, steps[index - 1]))
        following = times[index] if index < len(times) else cycle if spec.repeat else None
        return None if following is None else laps * cycle + following

    return course


def _smooth(device: Device, point: Point, spec: SignalSpec) -> _Course:
    forcing.current_raw(device, point)
    present = device.number(point)
    levels = (spec.start, spec.mean, present if math.isfinite(present) else 0)
    base = float(next(level for level in levels if level is not None))
    amplitude, length, dice = spec.amplitude or 0, spec.seconds or math.inf, random.Random(spec.seed)

    def course(elapsed: float) -> float | None:
        if spec.signal == "sine":
            value = base + amplitude * math.sin(math.tau * elapsed / (spec.period or 1))
        elif spec.signal == "noise":
            value = base + dice.uniform(-amplitude, amplitude)
        elif spec.signal == "drift":
            value = base + (spec.rate or 0) * elapsed
        else:
            done = elapsed / length % 1 if spec.repeat else elapsed / length
            value = base * (1 - done) + float(spec.to or 0) * done
        raw = limits.nearest_allowed(device.resolve(point), value)
        _attempt(device, partial(forcing.set_raw, device, {point: raw}))
        following = elapsed + (spec.interval or 0.1)
        return following if spec.repeat else min(following, length) if elapsed < length else None

    return course
