"""A device on the bench, with the faults and signals that are applied to it."""

import contextlib
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from relaysim.behaviours.base import Behaviour
from relaysim.bench.config.plan import DevicePlan
from relaysim.bench.stimulus.assignments import Assignment
from relaysim.bench.stimulus.faults import Fault, FaultSpec
from relaysim.bench.stimulus.links import Links
from relaysim.bench.stimulus.playback import Playback
from relaysim.bench.stimulus.signals import Signal
from relaysim.clock import Clock
from relaysim.device.device import Device
from relaysim.device.forcing import set_raw
from relaysim.errors import InputError, Problem, RelaysimError
from relaysim.pacing import Steps
from relaysim.profile.limits import dependency_depth
from relaysim.profile.point import Point, PointOrBit, point_of

if TYPE_CHECKING:
    from relaysim.bench.running.snapshot import DeviceSnapshot
    from relaysim.bench.running.store import Store
    from relaysim.plant.connection import Connection

MAX_FAULTS = 100


class RunningDevice:
    """A device that was started from its plan, with its injected faults and its signals."""

    def __init__(self, plan: DevicePlan, device: Device) -> None:
        """`start_device` makes these."""
        self.device = device
        self.plan = plan
        self.name = plan.name
        # A later plan may have another copy of the profile, whose points this device does not know.
        self.device_type = plan.device_type
        # Where its settings go from now on.
        self.store: Store | None = None
        # The points that it has been given or has asked to keep.
        self.kept: set[Point] = set()
        self.faults: list[Fault] = []
        self._planned_faults: list[Fault] = []
        self.connection: Connection | None = None
        self._add_planned_faults()
        self._playback = Playback(device)
        self.links = Links(device, plan.links)
        self.players = self._playback.players

    def starting(self, behaviours: Iterable[Behaviour[Any]], saved: "Store | DeviceSnapshot | None") -> Steps[None]:
        plan = self.plan
        try:
            yield from self._taking_values()
            if saved:
                self.kept.update((yield from saved.restore(self.device)))
            with self.device.batch(store=False):
                for behaviour in behaviours:
                    yield
                    behaviour.start()
        except BaseException:
            self.close()
            raise
        self.device.saver = self._save
        if plan.role:
            # Imported here, so that a bench without a plant does not pay for it.
            from relaysim.plant import connection

            self.connection = connection.Connection(self.device, plan.role)
        self.play(*(entry.value for entry in plan.values if isinstance(entry.value, Signal)))

    def apply_plan(self, plan: DevicePlan) -> None:
        """Take a reloaded plan for the same device. Only what the file changed is applied."""
        old, self.plan = self.plan, plan
        if changes := {key: new for key, new in vars(plan.line).items() if new != getattr(old.line, key)}:
            with self.store.overriding(self.device) if self.store else contextlib.nullcontext():
                self.device.change_line(**changes)
        if list(plan.faults) != list(old.faults):
            self.faults = [fault for fault in self.faults if fault not in self._planned_faults]
            self._add_planned_faults()

    def held(self) -> list[Point]:
        """The points that are forced, or were taken from their formula or the plant, until they are released."""
        from_plant = self.connection.paused if self.connection else ()
        return list(dict.fromkeys([*self.device.image.holds, *self.links.paused(), *from_plant]))

    def faults_in_force(self) -> list[Fault]:
        self.faults = [fault for fault in self.faults if not fault.over]
        return self.faults

    def add_fault(self, spec: FaultSpec) -> Fault:
        if len(self.faults_in_force()) >= MAX_FAULTS:
            raise RelaysimError(f"{self.name} already has {MAX_FAULTS} faults; clear some")
        self.faults.append(Fault(spec))
        return self.faults[-1]

    def assign(self, assignments: Sequence[Assignment]) -> None:
        """Set values and start signals at one instant, in place of the signals that these points had."""
        values = {each.target: each.value for each in assignments if not isinstance(each.value, Signal)}
        signals = [each.value for each in assignments if isinstance(each.value, Signal)]
        # A signal on a setting starts apart from the values, or what the device makes of it would be stored too.
        apart = {signal.target for signal in signals if not values or point_of(signal.target).stored}

        def take_over() -> None:
            self.links.pause(each.target for each in assignments)
            if self.connection:
                self.connection.pause(each.target for each in assignments)
            self.stop_signals(values)

        def start_signals() -> None:
            self.play(*(signal for signal in signals if signal.target not in apart))

        set_raw(self.device, values, before=take_over, after=start_signals)
        self.play(*(signal for signal in signals if signal.target in apart))

    def play(self, *signals: Signal) -> None:
        if signals:
            with self.device.batch(store=False):
                self.stop_signals(signal.target for signal in signals)
                self._playback.start(signals)

    def stop_signals(self, targets: Iterable[PointOrBit] | None = None) -> list[PointOrBit]:
        """Stop the signals that touch these points or bits, or all of them."""
        return self._playback.stop(targets)

    def save_counters(self) -> None:
        """Let the behaviours store what they do not store at every change."""
        self.device.run_together(self.device.hooks.stops)

    def take_faults(self, other: "RunningDevice") -> None:
        self.faults, self._planned_faults = other.faults, other._planned_faults

    def close(self) -> None:
        self._playback.close()
        self.links.close()
        self.device.saver = None
        self.device.close()

    def _save(self, device: Device, points: list[Point]) -> None:
        self.kept.update(points)
        if self.store:
            self.store.save(device, points)

    def _add_planned_faults(self) -> None:
        self._planned_faults = [Fault(spec) for spec in self.plan.faults]
        self.faults += self._planned_faults

    def _taking_values(self) -> Steps[None]:
        problems = []
        for entry in sorted(self.plan.values, key=lambda entry: dependency_depth(entry.target)):
            yield
            try:
                if not isinstance(entry.value, Signal):
                    with self.device.batch(store=False):
                        set_raw(self.device, {entry.target: entry.value})
            except RelaysimError as error:
                problems.append(Problem(entry.place, str(error)))
        if problems:
            raise InputError(problems)


def start_device(plan: DevicePlan, clock: Clock, saved: "Store | DeviceSnapshot | None" = None) -> Steps[RunningDevice]:
    """`saved` overrides the plan's values. Raises RelaysimError if a behaviour fails, or refuses a value."""
    try:
        device = Device(plan.name, plan.device_type.profile, clock, plan.line)
        # A timer that fired between two steps would find the device half started.
        with clock.holding(device.timers):
            behaviours = yield from plan.device_type.attaching(device)
            running = RunningDevice(plan, device)
            yield from running.starting(behaviours, saved)
    except RelaysimError:
        raise
    except Exception as error:
        raise RelaysimError(f"a behaviour of {plan.name} failed to start ({error!r}); check its wiring") from error
    return running
