"""The currents of a three-phase feeder behind a breaker. The bench sets the phases; the rest follows."""

import math
from typing import Annotated

from relaysim.behaviours import Behaviour, Code, PointRef, Refusal, Wiring, Write
from relaysim.behaviours.point_kinds import DrivenQuantity, FlagRef, labelled
from relaysim.behaviours.quantities import amount, bounded


class FeederWiring(Wiring):
    phases: tuple[DrivenQuantity, DrivenQuantity, DrivenQuantity]
    residual: DrivenQuantity
    negative_sequence: DrivenQuantity
    breaker: Annotated[PointRef, labelled("open")]
    picked_up: FlagRef
    trip: FlagRef
    permanent_fault: FlagRef | None = None


class FeederCurrents(Behaviour[FeederWiring]):
    def attach(self) -> None:
        self._usual = [amount(self.device, phase) for phase in self.wiring.phases]
        # What flows while the breaker is closed, and what did before the fault.
        self._demand = self._load = self._usual
        self._flowing = False
        hooks = self.device.hooks
        hooks.on_set(self.wiring.phases, self._set)
        hooks.on_write(None, lambda _: self._remember_load())
        hooks.on_change(self.wiring.breaker, self._breaker_moved)

    def start(self) -> None:
        self._flowing = self._closed()
        self._remember_load()
        self._show()

    def _closed(self) -> bool:
        return self.device.label(self.wiring.breaker) != "open"

    def _remember_load(self) -> None:
        """Called just before the protection judges anything new: a current or a setting."""
        if self._flowing and not self.device.flag(self.wiring.picked_up):
            self._load = self._demand

    def _set(self, write: Write) -> None:
        amps = float(write.value)
        if not math.isfinite(amps):
            raise Refusal(Code.ILLEGAL_VALUE, "out-of-range", "a current must be a number of amps")
        self._remember_load()
        phases = zip(self.wiring.phases, self._demand, strict=True)
        self._demand = [abs(bounded(amps)) if phase is write.point else present for phase, present in phases]
        self._show()

    def _breaker_moved(self) -> None:
        device, permanent = self.device, self.wiring.permanent_fault
        self._flowing = self._closed()
        if not self._flowing and device.flag(self.wiring.trip) and not (permanent and device.flag(permanent)):
            # Where a new setting made the load itself the fault, going back to it would only trip again.
            self._demand = self._load = self._usual if self._demand == self._load else self._load
        self._show()

    def _show(self) -> None:
        a, b, c = currents = self._demand if self._closed() else [0.0] * 3
        for phase, amps in zip(self.wiring.phases, currents, strict=True):
            self.device.put(phase, amps)
        # With the phases 120 degrees apart, 3 I0 and 3 I2 have this same magnitude.
        unbalance = math.sqrt(((a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2) / 2)
        self.device.put(self.wiring.residual, unbalance)
        self.device.put(self.wiring.negative_sequence, unbalance / 3)
