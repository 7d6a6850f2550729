"""A device on the bench, with the faults and signals that are applied to it."""

from functools import partial
from typing import TYPE_CHECKING

from relaysim.bench.config.plan import DevicePlan
from relaysim.bench.stimulus.faults import Fault, FaultSpec
from relaysim.bench.stimulus.signals import Player, Signal
from relaysim.clock import Clock
from relaysim.device.forcing import set_raw
from relaysim.errors import InputError, Problem, RelaysimError
from relaysim.profile.point import Point, PointOrBit, point_of

if TYPE_CHECKING:
    from relaysim.bench.running.store import Store

MAX_FAULTS = 100


class RunningDevice:
    def __init__(self, plan: DevicePlan, clock: Clock, store: "Store | None") -> None:
        """Raises RelaysimError if a behaviour fails, or refuses a starting value."""
        self.plan = plan
        self.name = plan.name
        self.faults: list[Fault] = []
        self._add_planned_faults()
        self.players: dict[PointOrBit, Player] = {}
        try:
            self.device, behaviours = plan.device_type.assemble(plan.name, clock, plan.line)
            try:
                self._take_values()
                if store:
                    store.restore(self.device)
                with self.device.batch(store=False):
                    for behaviour in behaviours:
                        behaviour.start()
            except BaseException:
                self.close()
                raise
        except RelaysimError:
            raise
        except Exception as error:
            raise RelaysimError(f"a behaviour of {plan.name} failed to start ({error!r}); check its wiring") from error
        for entry in plan.values:
            if isinstance(entry.value, Signal):
                self.play(entry.value)

    def apply_plan(self, plan: DevicePlan) -> None:
        """Take a reloaded plan for the same device. Only what the file changed is applied."""
        old, self.plan = self.plan, plan
        self.device.change_line(**{key: new for key, new in vars(plan.line).items() if new != getattr(old.line, key)})
        if list(plan.faults) != list(old.faults):
            self.faults = [fault for fault in self.faults if fault not in self._planned_faults]
            self._add_planned_faults()

    def faults_in_force(self) -> list[Fault]:
        self.faults = [fault for fault in self.faults if not fault.over]
        return self.faults

    def add_fault(self, spec: FaultSpec) -> Fault:
        if len(self.faults_in_force()) >= MAX_FAULTS:
            raise RelaysimError(f"{self.name} already has {MAX_FAULTS} faults; clear some")
        self.faults.append(Fault(spec))
        return self.faults[-1]

    def play(self, signal: Signal) -> None:
        self.stop_signals(signal.target)
        player = Player(self.device, signal, partial(self.players.pop, signal.target, None))
        self.players[signal.target] = player
        player.start()

    def stop_signals(self, target: PointOrBit | None = None) -> list[PointOrBit]:
        """Stop the signals on a bit, on a point and its bits, or all of them."""
        whole = target if isinstance(target, Point) else None
        stopped = [each for each in self.players if target in (None, each) or point_of(each) is whole]
        for each in stopped:
            self.players.pop(each).stop()
        return stopped

    def close(self) -> None:
        self.stop_signals()
        self.device.saver = None
        self.device.close()

    def _add_planned_faults(self) -> None:
        self._planned_faults = [Fault(spec) for spec in self.plan.faults]
        self.faults += self._planned_faults

    def _take_values(self) -> None:
        problems = []
        for entry in self.plan.values:
            try:
                if not isinstance(entry.value, Signal):
                    with self.device.batch(store=False):
                        set_raw(self.device, entry.target, entry.value)
            except RelaysimError as error:
                problems.append(Problem(entry.place, str(error)))
        if problems:
            raise InputError(problems)
