"""Makes a fault record at each trip and on request, and completes it as the fault clears."""

import math
from typing import Annotated

from pydantic import Field

from relaysim.behaviours import Behaviour, Integer, PointRef, Wiring
from relaysim.behaviours.flag_words import mask_bits
from relaysim.behaviours.point_kinds import FlagRef, IntegerPoint, NumberPoint, UnsignedPoint, labelled
from relaysim.behaviours.relay.fault_log import (
    CURRENTS,
    LogPoint,
    RecordedFault,
    next_number,
    read_faults,
    write_faults,
)


class RecorderWiring(Wiring):
    log: LogPoint
    stored: Integer = 2
    tripping: UnsignedPoint
    target_mask: UnsignedPoint | None = None
    picked_up: FlagRef
    breaker: Annotated[PointRef, labelled("open")]
    trigger: PointRef | None = None
    day: IntegerPoint
    milliseconds: IntegerPoint
    group: IntegerPoint
    currents: Annotated[tuple[NumberPoint, ...], Field(min_length=CURRENTS, max_length=CURRENTS)]


class FaultRecorder(Behaviour[RecorderWiring]):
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
        hooks.on_change([wiring.tripping, wiring.picked_up, wiring.breaker], self._follow)
        if wiring.trigger:
            hooks.on_write(wiring.trigger, lambda _: self._trigger())
        self._follow()

    def _trigger(self) -> None:
        self._record(tripped=False)

    def _follow(self) -> None:
        device, wiring, now = self.device, self.wiring, self.device.clock.now()
        picked_up, tripping = device.flag(wiring.picked_up), int(device.raw(wiring.tripping))
        is_open = device.label(wiring.breaker) == "open"
        if not picked_up:
            self._picked_up_at = None
        elif self._picked_up_at is None:
            self._picked_up_at = now
        if tripping and not self._in_trip:
            self._number = self._record(tripped=True)
            self._clearing_from, self._operating_from = self._picked_up_at, None if is_open else now
        self._in_trip = bool(tripping)

        if tripping:
            self._amend(targets=tripping & mask_bits(device, wiring.target_mask))
        if self._clearing_from is not None and not picked_up:
            self._amend(clearing_time=now - self._clearing_from)
            self._clearing_from = None
        if self._operating_from is not None and is_open:
            self._amend(operate_time=now - self._operating_from)
            self._operating_from = None

    def _record(self, *, tripped: bool) -> int:
        device, wiring = self.device, self.wiring
        device.refresh(wiring.day.table, wiring.day.address, wiring.day.words)
        fault = RecordedFault(
            number=next_number(device, wiring.log),
            group=int(device.raw(wiring.group)),
            day=int(device.raw(wiring.day)),
            milliseconds=int(device.raw(wiring.milliseconds)),
            tripped=tripped,
            picked_up=tripped and self._picked_up_at is not None,
            targets=0,
            clearing_time=math.nan,
            operate_time=math.nan,
            currents=tuple(device.number(current) for current in wiring.currents),
        )
        write_faults(device, wiring.log, [fault, *read_faults(device, wiring.log)], wiring.stored)
        device.announce("fault recorded", number=fault.number)
        return fault.number

    def _amend(self, targets: int = 0, clearing_time: float | None = None, operate_time: float | None = None) -> None:
        faults = read_faults(self.device, self.wiring.log)
        for index, fault in enumerate(faults):
            if fault.number == self._number:
                faults[index] = fault._replace(
                    targets=fault.targets | targets,
                    clearing_time=fault.clearing_time if clearing_time is None else clearing_time,
                    operate_time=fault.operate_time if operate_time is None else operate_time,
                )
        write_faults(self.device, self.wiring.log, faults, self.wiring.stored)
