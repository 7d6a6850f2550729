"""Makes a fault record at each trip and on request, and completes it as the fault clears."""

import math
from typing import Annotated, Any

from pydantic import Field

from relaysim.behaviours import Behaviour, Integer, PointRef, Wiring
from relaysim.behaviours.flag_words import mask_bits
from relaysim.behaviours.point_kinds import FlagRef, IntegerPoint, NumberPoint, UnsignedPoint, labelled
from relaysim.behaviours.relay.records.fault_log import (
    BREAKER_FAILURE,
    CURRENTS,
    TRIGGER,
    TRIP,
    LogPoint,
    RecordedFault,
    find_fault,
    next_number,
    read_faults,
    write_faults,
)


class RecorderWiring(Wiring):
    """The keys of `fault_recorder`."""

    log: LogPoint
    stored: Integer = 2
    tripping: UnsignedPoint
    target_mask: UnsignedPoint | None = None
    picked_up: FlagRef
    breaker: Annotated[PointRef, labelled("open")]
    trigger: PointRef | None = None
    breaker_failure: FlagRef | None = None
    day: IntegerPoint
    milliseconds: IntegerPoint
    group: IntegerPoint
    currents: Annotated[tuple[NumberPoint, ...], Field(min_length=CURRENTS, max_length=CURRENTS)]


class FaultRecorder(Behaviour[RecorderWiring]):
    """Writes the fault log from the trips, the breaker and the currents."""

    def attach(self) -> None:
        self._number = 0
        self._in_trip = False
        # When the intervals that are still open began.
        self._picked_up_at: float | None = None
        self._clearing_from: float | None = None
        self._operating_from: float | None = None

    def start(self) -> None:
        # Not sooner: the numbers go on from the stored records.
        wiring, hooks = self.wiring, self.device.hooks
        inputs = [wiring.tripping, wiring.picked_up, wiring.breaker, wiring.breaker_failure]
        hooks.on_change(filter(None, inputs), self._follow)
        hooks.on_change(wiring.currents, self._follow_currents)
        if wiring.trigger:
            hooks.on_write(wiring.trigger, lambda _: self._trigger())
        self._follow()

    def _trigger(self) -> None:
        self._record(TRIGGER)

    def _follow(self) -> None:
        device, wiring, now = self.device, self.wiring, self.device.clock.now()
        picked_up, tripping = device.flag(wiring.picked_up), int(device.raw(wiring.tripping))
        is_open = device.label(wiring.breaker) == "open"
        if not picked_up:
            self._picked_up_at = None
        elif self._picked_up_at is None:
            self._picked_up_at = now
        if tripping and not self._in_trip:
            self._number = self._record(TRIP)
            self._clearing_from, self._operating_from = self._picked_up_at, None if is_open else now
        self._in_trip = bool(tripping)

        if tripping and (fault := find_fault(device, wiring.log, self._number)):
            failed = wiring.breaker_failure and device.flag(wiring.breaker_failure)
            targets = fault.targets | tripping & mask_bits(device, wiring.target_mask)
            self._amend(targets=targets, event=BREAKER_FAILURE if failed else fault.event)
        if self._clearing_from is not None and not picked_up:
            self._amend(clearing_time=now - self._clearing_from)
            self._clearing_from = None
        if self._operating_from is not None and is_open:
            self._amend(operate_time=now - self._operating_from)
            self._operating_from = None

    def _currents(self) -> tuple[float, ...]:
        return tuple(self.device.number(current) for current in self.wiring.currents)

    def _follow_currents(self) -> None:
        """A fault that grows or spreads during the trip adds targets, so the record takes its currents too."""
        fault = self._in_trip and find_fault(self.device, self.wiring.log, self._number)
        if fault and sum((currents := self._currents())[:3]) > sum(fault.currents[:3]):
            self._amend(currents=currents)

    def _record(self, event: int) -> int:
        device, wiring = self.device, self.wiring
        device.refresh(wiring.day.table, wiring.day.address, wiring.day.words)
        fault = RecordedFault(
            number=next_number(device, wiring.log),
            group=int(device.raw(wiring.group)),
            day=int(device.raw(wiring.day)),
            milliseconds=int(device.raw(wiring.milliseconds)),
            event=event,
            picked_up=event == TRIP and self._picked_up_at is not None,
            targets=0,
            clearing_time=math.nan,
            operate_time=math.nan,
            currents=self._currents(),
        )
        write_faults(device, wiring.log, [fault, *read_faults(device, wiring.log)], wiring.stored)
        device.announce("fault recorded", number=fault.number)
        return fault.number

    def _amend(self, **changes: Any) -> None:
        faults = read_faults(self.device, self.wiring.log)
        faults = [fault._replace(**changes) if fault.number == self._number else fault for fault in faults]
        write_faults(self.device, self.wiring.log, faults, self.wiring.stored)
