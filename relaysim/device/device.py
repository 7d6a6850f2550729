"""A device's values, as behaviours see and change them."""

import dataclasses
import weakref
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, TypeVar

from relaysim.clock import Clock, Timer
from relaysim.device.hooks import Action, Hooks, Write
from relaysim.device.image import Image
from relaysim.log import RateLimit, log
from relaysim.modbus.tables import Table
from relaysim.profile.formats import Raw
from relaysim.profile.model import Profile
from relaysim.profile.point import Bit, Point, PointOrBit, Value, point_of

# Behaviours that answer each other's changes for ever must not hang the daemon.
_MAX_REPEATS = 100

T = TypeVar("T", Point, Bit, PointOrBit)


@dataclass(frozen=True)
class DeviceLine:
    """The device's own idea of its main port."""

    unit: int = 1
    baud: int = 9600
    parity: str = "none"
    stop_bits: int = 1
    response_delay_ms: float = 0


class Device:
    """One running device: its registers, and the hooks through which behaviours act on them."""

    def __init__(self, name: str, profile: Profile, clock: Clock, line: DeviceLine) -> None:
        self.name = name
        self.profile = profile
        self.clock = clock
        self.line = line
        self.hooks = Hooks()
        self.image = Image(profile)
        self.behaviours: Sequence[object] = ()
        # The points that behaviours write; the bench's `set` forces these.
        self.modelled: frozenset[Point] = frozenset()
        # Writes that a behaviour has accepted but holds back until the master saves them.
        self.pending_writes: dict[Point, Write] = {}
        # Given the points to keep, before the master hears that its write was done.
        self.saver: Callable[[Device, list[Point]], None] | None = None
        # The points with a scale factor, each as it is scaled now. It is replaced, never changed, so it can be kept.
        self.scaled = {point: point.resolve(self.raw) for point in profile.scaled_points}
        # The bench fills this in. It stops the signals that move these points, and returns the points that had one.
        self.end_signals: Callable[[Iterable[Point]], list[Point]] = lambda _: []
        # True only while a signal is setting its value.
        self.in_signal = False
        self._unsaved: dict[Point, None] = {}
        self._reactions: dict[Action, None] = {}
        self._depth = 0
        self._batch = _Batch(self, None)
        self.timers: list[Timer] = []
        self._log_limit = RateLimit()

    def raw(self, target: PointOrBit) -> Raw:
        if isinstance(target, Bit):
            return int(self.raw(target.point)) >> target.index & 1
        return target.format.decode(self.image.read(target))

    def get(self, target: PointOrBit) -> Value:
        """What a master would read, in engineering units; a forced point gives its forced value."""
        if isinstance(target, Bit):
            return self.raw(target)
        return _value(self.scaled.get(target, target), self.image.read(target))

    def number(self, target: PointOrBit) -> float:
        return float(self.get(target))

    def flag(self, target: PointOrBit) -> bool:
        return bool(self.raw(target))

    def text(self, target: PointOrBit) -> str:
        return str(self.get(target))

    def label(self, point: Point) -> str:
        return point.label(self.raw(point))

    def resolve(self, target: T) -> T:
        """The point with the range and scale that it has now. A range follows a setting that is not yet saved."""
        if not isinstance(target, Point) or not (target.range_by or target.scale_by):
            return target
        pending = self.pending_writes.get(target.range_by) if target.range_by else None
        return target.resolve(
            lambda setting: pending.raw if pending and setting is pending.point else self.raw(setting)
        )

    def put(self, target: PointOrBit, value: Value | bytes, *, store: bool = False) -> None:
        """Change a value from inside: a number (clamped to the format), label, text or register bytes.

        With `store`, the value outlives a restart.
        """
        point = point_of(target)
        now = self.scaled.get(point, point)
        if isinstance(target, Bit):
            word = point.format.decode(self.image.read_unforced(point))
            data = point.format.encode(target.applied_to(word, bool(value)))
        elif isinstance(value, bytes):
            data = value[: 2 * point.words].ljust(2 * point.words, b"\0")
        elif not isinstance(value, str):
            data = point.format.encode(point.from_pattern(int(value)) if point.bits else now.to_raw(value))
        else:
            data = point.format.encode(value if point.is_text and not point.values else now.parse(value))
        if store:
            self._unsaved[point] = None
        self.note_change(point, self.image.write(point, data))

    def commit(self, write: Write) -> None:
        """Carry out an accepted write."""
        point = write.point
        with self.batch():
            if not point.command:
                if point.stored:
                    self._unsaved[point] = None
                # A master reads back what it wrote, so its new scale factor changes no other register.
                self.note_change(point, self.image.write(point, write.data), rescale=write.session is None)
            if point.scale_by:
                write = dataclasses.replace(write, scaled=self.scaled[point])
            for key in (point, None):
                for callback in self.hooks.writes.get(key, ()):
                    callback(write)

    def timer(self, callback: Action) -> Timer:
        """A stopped timer on the device's clock. Make it once and restart it: it lives as long as the device."""
        self.timers.append(Timer(self.clock, partial(self.run_together, [callback])))
        return self.timers[-1]

    def change_line(self, **changes: Any) -> None:
        """Change fields of `line`. The reply to the present query still goes out under the old ones."""
        line = dataclasses.replace(self.line, **changes)
        if line != self.line:
            self.line = line
            with self.batch():
                self._reactions |= dict.fromkeys(self.hooks.line_changes)

    def announce(self, event: str, **fields: object) -> None:
        """Log something that the device did by itself. `event` is a fixed phrase; details go in `fields`."""
        if (extra := self._log_limit.admit(event)) is not None:
            log.info(event, device=self.name, **fields, **extra)

    def refresh(self, table: Table, address: int, count: int) -> None:
        """Bring the values that are worked out on demand up to date."""
        if refreshers := self.hooks.refreshers_of(table, address, count):
            self.run_together(refreshers)

    def run_together(self, actions: Iterable[Action]) -> None:
        """As `run_guarded` for each inside one `batch`, but without their calls, as polls come through here."""
        self._depth += 1
        try:
            for action in actions:
                try:
                    action()
                except Exception:
                    self.report_failure()
        finally:
            self._depth -= 1
        if self._reactions or self._unsaved:
            with self._batch:
                pass

    def queue(self, action: Action) -> None:
        """Run `action` once at the end of the present event, as a change hook would be."""
        with self.batch():
            self._reactions[action] = None

    def batch(self, *, store: bool = True) -> AbstractContextManager[None]:
        """Changes inside are one event: reactions and saving wait for its end."""
        return self._batch if store else _Batch(self, dict(self._unsaved))

    def note_change(self, point: Point, changed: bool, *, rescale: bool = True) -> None:
        if changed and point.scales:
            self._change_scale(point, rescale)
        if changed and point in self.hooks.changes:
            self._reactions |= dict.fromkeys(self.hooks.changes[point])
        if not self._depth and (self._reactions or self._unsaved):
            with self.batch():
                pass

    def run_guarded(self, action: Action) -> None:
        """Run a behaviour's code, which may be a user's, so that its failure harms nothing else."""
        try:
            action()
        except Exception:
            self.report_failure()

    def report_failure(self) -> None:
        if (extra := self._log_limit.admit("failure")) is not None:
            log.exception("a behaviour failed", device=self.name, **extra)

    def close(self) -> None:
        """Stop for good. That undoes the device's reference cycles, so that no long garbage collection is needed."""
        for timer in self.timers:
            timer.cancel()
            timer.callback = lambda: None
        for behaviour in self.behaviours:
            vars(behaviour).clear()
        self.timers, self.behaviours, self.hooks = [], [], Hooks()
        self.end_signals = lambda _: []
        self._batch = _Batch(weakref.proxy(self), None)

    def _change_scale(self, factor: Point, rescale: bool) -> None:
        """Follow a new scale factor. With `rescale`, its points keep their engineering values."""
        before = self.scaled
        self.scaled = before | {point: point.resolve(self.raw) for point in factor.scales}
        for point in factor.scales:
            raw = point.format.decode(self.image.read_unforced(point))
            if rescale and not point.label(raw):
                self.image.write(
                    point, point.format.encode(self.scaled[point].to_raw(float(before[point].to_value(raw))))
                )
            if point.stored and factor in self._unsaved:
                self._unsaved[point] = None
            self._reactions |= dict.fromkeys(self.hooks.changes.get(point, ()))

    def _react(self) -> None:
        runs: dict[Action, int] = {}
        while self._reactions:
            action = next(iter(self._reactions))
            del self._reactions[action]
            runs[action] = runs.get(action, 0) + 1
            # In a long chain of changes, each link may rightly trigger the same action once more.
            if runs[action] > _MAX_REPEATS + len(runs):
                self._reactions.clear()
                self.announce("behaviours or reactions keep undoing each other's changes; check their wiring")
                return
            self.run_guarded(action)


@lru_cache(maxsize=1024)
def _value(point: Point, data: bytes) -> Value:
    """Behaviours read the same settings at every change, and finding a float's shortest form is slow."""
    return point.to_value(point.format.decode(data))


class _Batch:
    """Groups changes into one event. It is a class because every change passes through it, and a generator is slow."""

    __slots__ = ("_device", "_only_unsaved")

    def __init__(self, device: Device, only_unsaved: dict[Point, None] | None) -> None:
        self._device = device
        # If given, what was waiting to be saved before the batch: its own changes are not kept.
        self._only_unsaved = only_unsaved

    def __enter__(self) -> None:
        self._device._depth += 1

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        device = self._device
        if device._depth == 1 and device._reactions:
            device._react()
        if self._only_unsaved is not None:
            device._unsaved = self._only_unsaved
        device._depth -= 1
        if not device._depth and device._unsaved:
            points, device._unsaved = list(device._unsaved), {}
            if device.saver:
                device.saver(device, points)
