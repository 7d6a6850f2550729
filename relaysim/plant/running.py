"""The running plant: it follows the devices, solves the network when something changes, and drives them."""

import dataclasses
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from relaysim.behaviours.quantities import amount
from relaysim.device.device import Device
from relaysim.pacing import Steps
from relaysim.plant.connection import Connection
from relaysim.plant.events import EventList
from relaysim.plant.load_flow import Conditions, Supply, chunks
from relaysim.plant.network import BASE_KVA, UTILITY, Network
from relaysim.plant.points import PLANT, measured
from relaysim.plant.roles import Role
from relaysim.plant.solution import Reading, Solution, solve

# Regulators answer the plant's values with new ones of their own. So that this comes to rest, a move smaller than
# this, in per unit of the machine, is ignored, and the answer is solved a little later and not at the same instant.
_DEADBAND = 1e-4
_ANSWER_SECONDS = 0.01
# Far beyond any regulator, but a forced point may hold anything.
_MOST_PER_UNIT = 10
_BUSES_NAMED = 4


@dataclass(frozen=True)
class PlantPlan:
    """A checked plant, with each device's role by its name."""

    network: Network
    roles: Mapping[str, Role]
    # The name of its own device.
    device: str = PLANT

    def start(self, device: Device) -> "RunningPlant":
        return RunningPlant(self, device)


class RunningPlant:
    """Keeps the devices in step with the network. It lives as long as its own device, `plant`.

    A solve is a series of short steps, each of which starts a timer of no delay for the next. So the clock lets the
    line have its turn between them, and no device time passes.
    """

    def __init__(self, plan: PlantPlan, device: Device) -> None:
        self.plan = plan
        self.device = device
        self.events = EventList(device.clock)
        self.connections: dict[str, Connection] = {}
        self.solution: Solution | None = None
        self._network = plan.network
        self._conditions = Conditions()
        # The controller and the exciter of each generator, by their roles.
        self._machines: dict[str, dict[str, str]] = {name: {} for name in plan.network.spec.generators}
        self._timer = device.timer(self._step)
        self._work: Steps[None] | None = None
        self._unattached = self._inputs()
        self._unread: list[str] = []
        # Whether another solve is needed, and whether that is only a regulator's answer, which is not yet due.
        self._is_stale = self._is_answer = False
        self._solves = 0

    def connect(self, plan: PlantPlan, connections: Mapping[str, Connection]) -> None:
        """Start, or go on after devices were replaced."""
        new = [name for name, each in connections.items() if each is not self.connections.get(name)]
        self.plan, self.connections = plan, dict(connections)
        if new or not self.solution:
            for name in new:
                if (role := plan.roles[name]).kind in ("controller", "exciter"):
                    self._machines[role.place][role.kind] = name
            self._unread = [name for name in (*self._unread, *new) if name in connections]
            # A solve that is under way may be going through devices that have gone.
            self._work = None
            self._request()

    def close(self) -> None:
        self._work, self._is_stale = None, False
        self._timer.cancel()
        for connection in self.connections.values():
            connection.changed = connection.released = lambda: None

    def settling(self) -> Steps[None]:
        """Do the work that is due now, a step at a time, for a command that must show its result."""
        last = self._solves + bool(self._work) + (self._is_stale and not self._is_answer)
        while self._solves < last and (self._work or self._is_stale):
            self.device.run_together([self._step])
            yield

    def utility_failed_by(self) -> Connection | None:
        """The controller, if any, on which the user has said that the utility is dead."""
        for machine in self._machines.values():
            each = self.connections[machine["controller"]]
            if each.wiring.utility_failed and each.device.flag(each.wiring.utility_failed):
                return each
        return None

    def _request(self) -> None:
        self._is_stale = True
        if not self._work and (self._is_answer or not self._timer.running):
            self._is_answer = False
            self._timer.start(0)

    def _step(self) -> None:
        work = self._work = self._work or self._solve()
        try:
            next(work)
        except BaseException as end:
            self._work = None
            self._solves += 1
            self._is_answer = self._is_stale
            self._timer.start(_ANSWER_SECONDS) if self._is_stale else self._timer.cancel()
            if not isinstance(end, StopIteration):
                raise
        else:
            # A running clock stands still for as long as a timer is due, but would move on if that were restarted.
            if not self._timer.running:
                self._timer.start(0)

    def _solve(self) -> Steps[None]:
        self._is_stale = self._is_answer = False
        for read, names in self._unattached:
            self.device.hooks.on_change([self.device.profile.points[name] for name in names], read)
            read()
            yield
        while self._unread:
            name = self._unread.pop()
            connection = self.connections[name]
            connection.report, connection.released = partial(self.events.add, name), self._request
            connection.changed = partial(self._follow, name)
            self._follow(name)
            yield
        self._is_stale = False
        solution = yield from solve(self._network, self._conditions.copy())
        self._note_buses(solution)
        self.solution = solution
        yield
        # The plant's own points come last, so that a formula on those finds every device up to date.
        for name, role in self.plan.roles.items():
            self.connections[name].show(self._reading(solution, role.place))
            yield
        for places in chunks(self._network.places, 2):
            with self.device.batch(store=False):
                for place in places:
                    reading = solution.reading(place)
                    for quantity in measured(self._network, place):
                        self.device.put(self.device.profile.points[f"{place}_{quantity}"], reading[quantity])
            yield

    def _inputs(self) -> Iterator[tuple[Callable[[], None], list[str]]]:
        """The plant's own inputs, each with what reads it."""
        spec = self._network.spec
        yield self._read_resistance, ["fault_resistance"]
        if spec.utility:
            yield self._read_utility, [UTILITY, "utility_voltage_percent", "utility_frequency"]
            yield from ((partial(self._read_generator, name), [f"{name}_base_load"]) for name in spec.generators)
        yield from ((partial(self._read_fault, bus), [f"{bus}_fault"]) for bus in spec.buses)
        yield from ((partial(self._read_load, name), [f"{name}_kw", f"{name}_power_factor"]) for name in spec.loads)

    def _input(self, name: str) -> float:
        return amount(self.device, self.device.profile.points[name])

    def _read_resistance(self) -> None:
        self._conditions.fault_ohms = self._input("fault_resistance")
        self._request()

    def _read_fault(self, bus: str) -> None:
        kind, faults = self.device.label(self.device.profile.points[f"{bus}_fault"]), self._conditions.faults
        if kind not in ("none", ""):
            faults[bus] = kind
            self.events.add(PLANT, "fault", f"{kind} fault on {bus}")
        elif faults.pop(bus, None):
            self.events.add(PLANT, "fault_cleared", f"fault removed from {bus}")
        self._request()

    def _read_load(self, name: str) -> None:
        factor = self._input(f"{name}_power_factor")
        angle = math.copysign(math.acos(min(abs(factor), 1) or 1), factor)
        self._conditions.loads[name] = max(self._input(f"{name}_kw"), 0) / BASE_KVA * complex(1, math.tan(angle))
        self._request()

    def _read_utility(self) -> None:
        is_on = bool(self._input(UTILITY)) and not self.utility_failed_by()
        volts = min(self._input("utility_voltage_percent") / 100, _MOST_PER_UNIT)
        self._set_breaker(UTILITY, is_on, PLANT, "utility restored" if is_on else "utility lost")
        self._set_supply(UTILITY, Supply(volts, self._input("utility_frequency")) if is_on else Supply())

    def _follow(self, name: str) -> None:
        role, connection = self.plan.roles[name], self.connections[name]
        breakers = [(role.place, connection.wiring.breaker, "generator breaker" if role.kind != "relay" else "breaker")]
        for place, breaker, caption in (
            *breakers,
            (role.mains_feeder, connection.wiring.mains_breaker, "mains breaker"),
        ):
            if place and breaker:
                closed = breaker.closed.holds(connection.device)
                self._set_breaker(place, closed, name, f"{caption} {'closed' if closed else 'opened'}")
        if role.kind in ("controller", "exciter"):
            self._read_generator(role.place)
            if self._network.spec.utility:
                self._read_utility()

    def _read_generator(self, name: str) -> None:
        spec, machine = self._network.spec, self._machines[name]
        generator, old = spec.generators[name], self._conditions.supplies.get(name, Supply())
        regulator = self.connections[machine.get("exciter", machine["controller"])]
        volts = _steadied(regulator.gives("volts") / spec.buses[generator.bus].volts, old.volts, 1)
        supply = Supply(max(volts, 0), self.connections[machine["controller"]].gives("frequency"))
        if spec.utility:
            supply = dataclasses.replace(supply, base_load=self._input(f"{name}_base_load") / BASE_KVA)
        if "exciter" in machine:
            power = _steadied(regulator.gives("kvar") / BASE_KVA, old.reactive_power or 0, generator.kva / BASE_KVA)
            supply = dataclasses.replace(supply, reactive_power=power)
        self._set_supply(name, supply)

    def _set_supply(self, name: str, supply: Supply) -> None:
        if self._conditions.supplies.get(name) != supply:
            self._conditions.supplies[name] = supply
            self._request()

    def _set_breaker(self, place: str, closed: bool, source: str, text: str) -> None:
        if closed == (place in self._conditions.open):
            self._conditions.open ^= {place}
            if self.solution:
                self.events.add(source, "close" if closed else "open", text)
            self._request()

    def _note_buses(self, solution: Solution) -> None:
        before, now = self.solution.flow.volts if self.solution else None, solution.flow.volts
        if before is not None and before.keys() != now.keys():
            for kind, old, new in (("dead", before, now), ("live", now, before)):
                if names := [bus for bus in old if bus not in new]:
                    more = f" and {len(names) - _BUSES_NAMED} more" if len(names) > _BUSES_NAMED else ""
                    self.events.add(PLANT, kind, f"{', '.join(names[:_BUSES_NAMED])}{more} {kind}")

    def _reading(self, solution: Solution, place: str) -> Reading:
        if machine := self._machines.get(place):
            name = machine["controller"]
            return solution.at_generator(
                place, self.plan.roles[name].mains_feeder, self.connections[name].gives("volts")
            )
        return solution.reading(place)


def _steadied(new: float, old: float, rating: float) -> float:
    new = min(max(new, -_MOST_PER_UNIT * rating), _MOST_PER_UNIT * rating)
    return old if new and abs(new - old) < _DEADBAND * rating else new
