"""Fault records as the lines of a report."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from relaysim.behaviours.flag_words import names_of
from relaysim.behaviours.relay.records.fault_log import BREAKER_FAILURE, TRIGGER, RecordedFault
from relaysim.profile.point import Point

_CURRENT_NAMES = ("IA", "IB", "IC", "IN", "IQ")


@dataclass(frozen=True)
class FaultText:
    """Words fault records for the reports, with their dates and target names."""

    epoch: date
    target_names: Point
    target_prefix: str

    def headline(self, fault: RecordedFault) -> str:
        return f"{fault.number:3} {self._stamp(fault)} {_kind(fault)} {self._targets(fault)}"

    def summary(self, fault: RecordedFault) -> list[str]:
        fields = {
            "FAULT NUMBER": fault.number,
            "FAULT TIME": self._stamp(fault),
            "EVENT TYPE": _kind(fault),
            "ACTIVE GROUP": fault.group,
            "TARGETS": self._targets(fault),
            "FAULT CLEARING TIME": _seconds(fault.clearing_time),
            "BREAKER OPERATE TIME": _seconds(fault.operate_time),
            **{name: f"{amps:.1f} A" for name, amps in zip(_CURRENT_NAMES, fault.currents, strict=True)},
        }
        return [f"{name:21}: {value}" for name, value in fields.items()]

    def events(self, faults: Sequence[RecordedFault]) -> list[str]:
        """Oldest first, from faults that come latest first."""
        lines = []
        for fault in reversed(faults):
            what = _kind(fault) if fault.event == TRIGGER else f"{_kind(fault)} {self._targets(fault)}"
            lines.append(f"{self._stamp(fault)} FAULT {fault.number} {what}")
            # Leaves out NaN, and what no date can hold in a record that the bench wrote.
            if 0 <= fault.operate_time <= timedelta(days=365).total_seconds():
                lines.append(f"{self._stamp(fault, fault.operate_time)} FAULT {fault.number} BREAKER OPEN")
        return lines

    def _stamp(self, fault: RecordedFault, later: float = 0) -> str:
        since = timedelta(days=fault.day, milliseconds=fault.milliseconds + round(1000 * later))
        return (datetime.combine(self.epoch, time()) + since).isoformat(" ", "milliseconds")

    def _targets(self, fault: RecordedFault) -> str:
        names = names_of([self.target_names], fault.targets)
        return ",".join(name.removeprefix(self.target_prefix).upper() for name in names) or "NONE"


def _kind(fault: RecordedFault) -> str:
    return {TRIGGER: "TRIGGER", BREAKER_FAILURE: "BREAKER FAIL"}.get(fault.event, "TRIP")


def _seconds(duration: float) -> str:
    return "N/A" if math.isnan(duration) else f"{duration:.3f} SEC"
