"""One device on one port: a query passes its faults, is answered, and is noted."""

import time
from time import monotonic_ns
from typing import TYPE_CHECKING

from relaysim.bench.faults import Fault
from relaysim.bench.hosted import Hosted
from relaysim.bench.traffic import TrafficEvent, summarise
from relaysim.bench.usage import Finding, Usage
from relaysim.device.hints import WORD_ORDER, looks_swapped
from relaysim.device.hooks import Session
from relaysim.device.server import Ignored, Server
from relaysim.log import log
from relaysim.modbus.framing import Frame
from relaysim.modbus.pdu import EXCEPTION_NAMES, Refusal, address_and_count
from relaysim.modbus.tables import Table
from relaysim.transport.interface import Reply

if TYPE_CHECKING:
    from relaysim.bench.bus import Bus


class Station:
    def __init__(self, bus: "Bus", hosted: Hosted) -> None:
        self.hosted = hosted
        self.unit = 0
        # Nanoseconds.
        self.delay = 0
        # Why the device cannot follow this port, if its own port settings differ from it.
        self.deaf = ""
        self.usage = Usage()
        self._bus = bus
        self._server = Server(hosted.device, bus.tally)

    @property
    def port_name(self) -> str:
        return self._bus.name

    def answer(self, frame: Frame, session: Session, broadcast: bool = False) -> Reply | None:
        if self.deaf:
            self._bus.ignore(frame, "port-settings", self.deaf, self.hosted.name)
            return None
        pdu, usage = frame.pdu, self.usage
        usage.queries += 1
        now = usage.last_query = monotonic_ns()
        # Read first: a query that changes the delay is still answered under the old one.
        delay = self.delay
        blocker = self._blocker(pdu) if self.hosted.faults and not broadcast else None
        answer, refusal, carried_out = None, None, False
        if blocker is None or blocker.spec.carry_out:
            try:
                answer = self._server.answer(pdu, session, broadcast)
                usage.granted(pdu, len(answer) if answer else 0, now)
                carried_out = True
                if pdu[0] == 16:
                    self._check_word_order(pdu)
            except Refusal as error:
                refusal = error
            except Ignored as ignored:
                self._bus.ignore(frame, ignored.cause, ignored.reason, self.hosted.name)
                return None
        if blocker:
            answer, code = None, blocker.spec.code
            refusal = Refusal(code, "injected", f"fault {blocker.id} was injected") if code else None
        if refusal:
            self._note_refusal(frame, refusal)
            answer = None if broadcast else refusal.reply_to(pdu[0])
        reply = Reply(frame.unit, answer, delay) if answer else None
        struck = self._spoil(pdu, reply) if reply and self.hosted.faults else ()
        if self._bus.listeners:
            self._publish(frame, reply, refusal, (blocker, *struck) if blocker else struck, carried_out)
        return reply

    def _blocker(self, pdu: bytes) -> Fault | None:
        return next(
            (fault for fault in self.hosted.faults_in_force() if fault.replaces_reply and fault.strikes(pdu)), None
        )

    def _spoil(self, pdu: bytes, reply: Reply) -> tuple[Fault, ...]:
        struck = tuple(fault for fault in self.hosted.faults if not fault.replaces_reply and fault.strikes(pdu))
        for fault in struck:
            fault.spoil(reply)
        return struck

    def _note_refusal(self, frame: Frame, refusal: Refusal) -> None:
        self.usage.refused(frame.pdu, refusal)
        exception = f"{refusal.code:02X} {EXCEPTION_NAMES.get(refusal.code, '')}".rstrip()
        hint = {"hint": refusal.hint} if refusal.hint else {}
        query = summarise(frame.pdu)
        self._warn(
            "refused", refusal.cause, unit=frame.unit, query=query, exception=exception, reason=refusal.reason, **hint
        )

    def _check_word_order(self, pdu: bytes) -> None:
        """A swapped value that is in range gets no exception, so nothing else would tell the engineer."""
        device, (address, count) = self.hosted.device, address_and_count(pdu, 1)
        for point in device.profile.layouts[Table.HOLDING].points_in(address, count):
            data = pdu[6 + 2 * (point.address - address) :][:4]
            if point.address >= address and len(data) == 4 and (hint := looks_swapped(device, point, data)):
                reason = f"{point} took {point.show(point.format.decode(data))}"
                self.usage.note(point, Finding("odd-value", reason, mistake=WORD_ORDER, hint=hint))
                self._warn("accepted an odd value", "odd-value", reason=reason, hint=hint)

    def _warn(self, event: str, cause: str, **fields: object) -> None:
        if (extra := self._bus.log_limit.admit(("query", cause))) is not None:
            log.warning(event, port=self._bus.name, device=self.hosted.name, cause=cause, **fields, **extra)

    def _publish(
        self, frame: Frame, reply: Reply | None, refusal: Refusal | None, struck: tuple[Fault, ...], carried_out: bool
    ) -> None:
        outcome = "refused" if refusal else "answered" if reply else "unanswered"
        event = TrafficEvent(
            time.time(), self._bus.name, outcome, self.hosted.name, self.hosted.device.profile, frame.unit, frame.pdu
        )
        event.reply = reply.pdu if reply else b""
        event.faults = tuple(fault.spec.kind for fault in struck)
        event.carried_out = carried_out
        if refusal:
            event.code, event.cause, event.reason, event.hint = (
                refusal.code,
                refusal.cause,
                refusal.reason,
                refusal.hint,
            )
        self._bus.publish(event)
