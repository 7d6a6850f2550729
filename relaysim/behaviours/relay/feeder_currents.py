"""The currents of a three-phase feeder behind a breaker. The bench sets the load or a fault; the rest follows."""

import math
from typing import Annotated

from relaysim.behaviours import Behaviour, Code, PointRef, Refusal, Wiring, Write
from relaysim.behaviours.point_kinds import DrivenQuantity, FlagRef, QuantityPoint, TextPoint, labelled
from relaysim.behaviours.quantities import amount, bounded
from relaysim.behaviours.relay import phasors
from relaysim.device.forcing import release
from relaysim.profile.point import PointOrBit


class FeederWiring(Wiring):
    """The keys of `feeder_currents`."""

    phases: tuple[DrivenQuantity, DrivenQuantity, DrivenQuantity]
    angles: tuple[QuantityPoint, QuantityPoint, QuantityPoint] | None = None
    residual: DrivenQuantity
    negative_sequence: DrivenQuantity
    breaker: Annotated[PointRef, labelled("open")]
    picked_up: FlagRef
    trip: FlagRef
    permanent_fault: FlagRef | None = None
    short_circuit: Annotated[PointRef, labelled("none")] | None = None
    short_circuit_current: QuantityPoint | None = None
    external: FlagRef | None = None
    injected: TextPoint | None = None
    rotation: Annotated[PointRef, labelled("acb")] | None = None

    def model_post_init(self, _: object) -> None:
        if bool(self.short_circuit) != bool(self.short_circuit_current):
            raise ValueError("give both `short_circuit` and `short_circuit_current`, or neither")


class FeederCurrents(Behaviour[FeederWiring]):
    """Works out the currents that the relay measures, and takes a fault away when a trip has opened the breaker.

    Injected currents override a short circuit, and a short circuit overrides the phases' own values.
    """

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._inputs = [*wiring.phases, *(wiring.angles or ())]
        # Each of these lists has a value for each input. The lists are replaced, never changed.
        self._usual = [amount(self.device, point) for point in self._inputs]
        # What flows while the breaker is closed, and the same without the moves that signals made.
        self._present = self._by_hand = self._usual
        # `_by_hand` as the protection last saw it, and as it was before the fault.
        self._judged = self._load = self._usual
        self._injected: phasors.Phasors = ()
        self._flowing = False
        hooks.on_set(self._inputs, self._set, self._checked_value)
        hooks.on_write(None, lambda _: self._remember_load())
        hooks.on_change(wiring.breaker, self._breaker_moved)
        hooks.on_change([*self._inputs, wiring.residual], self._note_judged)
        others = (wiring.short_circuit, wiring.short_circuit_current, wiring.external, wiring.rotation)
        hooks.on_change(filter(None, others), self._show)
        if wiring.injected:
            hooks.on_set(wiring.injected, self._inject, _checked_phasors)

    def start(self) -> None:
        self._flowing = self._closed()
        self._note_judged()
        self._remember_load()
        self._show()

    def _closed(self) -> bool:
        return self.device.label(self.wiring.breaker) != "open"

    def _is_on(self, flag: PointOrBit | None) -> bool:
        return flag is not None and self.device.flag(flag)

    def _note_judged(self) -> None:
        self._judged = self._by_hand

    def _remember_load(self) -> None:
        """Called just before the protection judges anything new: a current or a setting."""
        if self._flowing and not self.device.flag(self.wiring.picked_up):
            self._load = self._judged

    def _checked_value(self, write: Write) -> float:
        value, is_amps = float(write.value), write.point in self.wiring.phases
        if not math.isfinite(value):
            reason = "a current must be a number of amps" if is_amps else "an angle must be a number of degrees"
            raise Refusal(Code.ILLEGAL_VALUE, "out-of-range", reason)
        return abs(bounded(value)) if is_amps else bounded(value)

    def _set(self, write: Write) -> None:
        value = self._checked_value(write)

        def with_value(values: list[float]) -> list[float]:
            return [value if point is write.point else old for point, old in zip(self._inputs, values, strict=True)]

        self._remember_load()
        self._present = with_value(self._present)
        if not self.device.in_signal:
            self._by_hand = with_value(self._by_hand)
        if self._is_on(self.wiring.external):
            # All six inputs come together, and are worked out once.
            self.device.queue(self._show)
        else:
            self._show()

    def _inject(self, write: Write) -> None:
        was_injected = bool(self._injected)
        self._injected = _checked_phasors(write)
        if self._injected and not was_injected and not self._closed():
            self.device.announce("the breaker is open, so the injected currents do not flow")
        self.device.put(write.point, write.data)
        self._show()

    def _breaker_moved(self) -> None:
        wiring = self.wiring
        self._flowing = self._closed()
        fault_stays = self._injected or self._is_on(wiring.permanent_fault) or self._is_on(wiring.external)
        if not self._flowing and self.device.flag(wiring.trip) and not fault_stays:
            self._clear_fault()
        self._show()

    def _clear_fault(self) -> None:
        device, wiring = self.device, self.wiring
        # A signal forces these two, so its last value would stay.
        release(device, device.end_signals([wiring.residual, wiring.negative_sequence]))
        if wiring.short_circuit and wiring.short_circuit_current and self._short_circuit():
            device.end_signals([wiring.short_circuit, wiring.short_circuit_current])
            device.put(wiring.short_circuit, "none")
            return
        # Where a new setting made the load itself the fault, going back to it would only trip again.
        load = self._usual if self._present == self._load else self._load
        moves = [abs(now - before) for now, before in zip(_phasors(self._present), _phasors(load), strict=True)]
        for index, point in enumerate(self._inputs):
            # A signal that only varies the load of a healthy phase goes on.
            if moves[index % 3] >= max(moves) / 2:
                device.end_signals([point])
        self._present = self._by_hand = self._judged = self._load = load

    def _short_circuit(self) -> phasors.Phasors:
        kind, current = self.wiring.short_circuit, self.wiring.short_circuit_current
        if not (kind and current) or (label := self.device.label(kind)) not in phasors.SHORT_CIRCUITS:
            return ()
        amps = amount(self.device, current)
        return phasors.short_circuit(label, amps) if amps else ()

    def _show(self) -> None:
        device, wiring = self.device, self.wiring
        currents = (self._injected or self._short_circuit() or _phasors(self._present)) if self._closed() else [0j] * 3
        for phase, current in zip(wiring.phases, currents, strict=True):
            device.put(phase, abs(current))
        for angle, degrees in zip(wiring.angles or (), self._present[3:], strict=True):
            device.put(angle, degrees)
        # The feeder's own phases always turn the way that the relay is set for.
        from_outside = bool(self._injected) or self._is_on(wiring.external)
        acb = from_outside and wiring.rotation is not None and device.label(wiring.rotation) == "acb"
        device.put(wiring.residual, phasors.residual(currents))
        device.put(wiring.negative_sequence, phasors.negative_sequence(currents, acb=acb))


def _phasors(values: list[float]) -> phasors.Phasors:
    """From three magnitudes, and three angles if the profile has them."""
    return list(map(phasors.phasor, values[:3], values[3:] or phasors.BALANCED_ANGLES))


def _checked_phasors(write: Write) -> phasors.Phasors:
    try:
        return phasors.from_text(str(write.value))
    except ValueError as error:
        raise Refusal(Code.ILLEGAL_VALUE, "out-of-range", str(error)) from None
