"""Registers that show the chosen fault record."""

import math
from typing import Annotated

from relaysim.behaviours import Behaviour, DrivenPoint, Wiring
from relaysim.behaviours.flag_words import split_words
from relaysim.behaviours.point_kinds import DrivenFlag, DrivenQuantity, DrivenUnsigned, IntegerPoint, labelled
from relaysim.behaviours.relay.records.fault_log import (
    BREAKER_FAILURE,
    CURRENTS,
    TRIGGER,
    TRIP,
    LogPoint,
    RecordedFault,
    read_faults,
)

_BLANK = RecordedFault(0, 0, 0, 0, TRIGGER, False, 0, 0.0, 0.0, (0.0,) * CURRENTS)


class FaultWindowWiring(Wiring):
    """The keys of `fault_window`."""

    log: LogPoint
    selector: IntegerPoint
    latest: DrivenQuantity
    number: DrivenQuantity
    day: DrivenQuantity
    milliseconds: DrivenQuantity
    group: DrivenQuantity
    by_trip: DrivenFlag
    by_trigger: DrivenFlag
    by_breaker_failure: DrivenFlag | None = None
    targets: tuple[DrivenUnsigned, ...]
    clearing_time: DrivenQuantity
    clearing_status: Annotated[DrivenPoint, labelled("valid", "no_pickup", "out_of_range")]
    operate_time: DrivenQuantity
    operate_status: Annotated[DrivenPoint, labelled("valid", "unknown", "no_operation")]
    currents: tuple[DrivenQuantity, ...]


class FaultWindow(Behaviour[FaultWindowWiring]):
    """Copies the selected fault record into its registers."""

    def attach(self) -> None:
        self.device.hooks.on_change([self.wiring.selector, *self.wiring.log.banks], self._show)

    def start(self) -> None:
        self._show()

    def _show(self) -> None:
        wiring, put = self.wiring, self.device.put
        faults = read_faults(self.device, wiring.log)
        latest = faults[0].number if faults else 0
        chosen = self.device.raw(wiring.selector) or latest
        fault = next((fault for fault in faults if fault.number == chosen), _BLANK)
        put(wiring.latest, latest)
        put(wiring.number, fault.number)
        put(wiring.day, fault.day)
        put(wiring.milliseconds, fault.milliseconds)
        put(wiring.group, fault.group)
        put(wiring.by_trip, fault.event == TRIP)
        put(wiring.by_trigger, fault is not _BLANK and fault.event == TRIGGER)
        if wiring.by_breaker_failure:
            put(wiring.by_breaker_failure, fault.event == BREAKER_FAILURE)
        for point, part in split_words(wiring.targets, fault.targets):
            put(point, part)
        for point, amps in zip(wiring.currents, fault.currents, strict=False):
            put(point, amps)
        for seconds, time, status, why_not in (
            (
                fault.clearing_time,
                wiring.clearing_time,
                wiring.clearing_status,
                "out_of_range" if fault.picked_up else "no_pickup",
            ),
            (
                fault.operate_time,
                wiring.operate_time,
                wiring.operate_status,
                "no_operation" if fault.event == TRIGGER else "unknown",
            ),
        ):
            put(time, 0 if math.isnan(seconds) else seconds)
            put(status, why_not if math.isnan(seconds) else "valid")
