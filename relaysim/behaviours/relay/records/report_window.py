"""A text report on alarms or faults, which a master takes piece by piece from one range of registers."""

from datetime import date
from typing import Annotated, Literal

from relaysim.behaviours import Behaviour, Code, DrivenPoint, Integer, PointRef, Read, Refusal, Text, Wiring, Write
from relaysim.behaviours.flag_words import join_words, mask_bits, names_of
from relaysim.behaviours.point_kinds import IntegerPoint, UnsignedPoint
from relaysim.behaviours.relay.records.fault_log import LogPoint, find_fault, read_faults
from relaysim.behaviours.relay.records.fault_text import FaultText
from relaysim.files.fields import choice

_LAST_EPOCH_YEAR = 9800
_Content = Literal["alarms", "faults", "fault", "events", "latest_events", "fault_events"]


class ReportContent(Wiring):
    """The title of one report, and what it lists."""

    title: Text
    shows: Annotated[_Content, choice(_Content)]
    flags: tuple[UnsignedPoint, ...] = ()
    mask: UnsignedPoint | None = None


class ReportWiring(Wiring):
    """The keys of `report_window`."""

    text: DrivenPoint
    selector: PointRef
    focus: IntegerPoint
    reports: dict[Text, ReportContent]
    log: LogPoint
    epoch: date
    target_names: UnsignedPoint
    target_prefix: Text = ""
    end_byte: Integer = 0x7F

    def model_post_init(self, _: object) -> None:
        if self.epoch.year > _LAST_EPOCH_YEAR:
            raise ValueError(f"epoch: a record's date would pass the year 9999; give one up to {_LAST_EPOCH_YEAR}")
        if set(self.reports) != set(self.selector.values.values()):
            raise ValueError(f"give one of `reports` for each label of {self.selector.name}, and no other")


class ReportWindow(Behaviour[ReportWiring]):
    """Composes the chosen report, and gives the next part of it at each read."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._fault_text = FaultText(wiring.epoch, wiring.target_names, wiring.target_prefix)
        # What is left to read. It is composed at the first read, so that it cannot change under the master.
        self._rest: bytes | None = None
        hooks.on_write([wiring.selector, wiring.focus], self._restart)
        hooks.refresh(wiring.text, self._preview)
        hooks.on_read(wiring.text, self._hand_out)

    def _restart(self, _: Write) -> None:
        self._rest = None

    def _preview(self) -> None:
        """The bench sees how the report begins, and does not move the master's place in it."""
        try:
            self.device.put(self.wiring.text, self._compose())
        except Refusal:
            self.device.put(self.wiring.text, b"")

    def _hand_out(self, read: Read) -> None:
        text = self.wiring.text
        if text in self.device.image.holds:
            return
        if self._rest is None:
            self._rest = self._compose()
        start = 2 * max(text.address - read.address, 0)
        size = min(len(read.data), 2 * (text.end - read.address)) - start
        read.data[start : start + size] = self._rest[:size].ljust(size, bytes([self.wiring.end_byte % 256]))
        self._rest = self._rest[size:]

    def _compose(self) -> bytes:
        report = self.wiring.reports.get(self.device.label(self.wiring.selector))
        if report is None:
            reason = f"no report is chosen; write the code of one to {self.wiring.selector}"
            raise Refusal(Code.ILLEGAL_VALUE, "invalid-focus", reason)
        lines = [report.title, *(self._lines(report) or ["NONE"])]
        return "".join(f"{line}\r\n" for line in lines).encode("ascii", "replace")

    def _lines(self, report: ReportContent) -> list[str]:
        device, wiring, words = self.device, self.wiring, self._fault_text
        focus = int(device.raw(wiring.focus))
        if report.shows == "alarms":
            active = join_words(device, report.flags) & mask_bits(device, report.mask)
            return [name.replace("_", " ").upper() for name in names_of(report.flags, active)]
        if report.shows == "faults":
            return [words.headline(fault) for fault in read_faults(device, wiring.log)]
        if report.shows in ("events", "latest_events"):
            events = words.events(read_faults(device, wiring.log))
            return events if report.shows == "events" else events[-focus:]
        fault = find_fault(device, wiring.log, focus)
        if fault is None:
            reason = f"there is no record of fault {focus}; write the number of a stored fault to {wiring.focus}"
            raise Refusal(Code.ILLEGAL_VALUE, "invalid-focus", reason)
        return words.summary(fault) if report.shows == "fault" else words.events([fault])
