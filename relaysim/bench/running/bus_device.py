"""One device on one port: a query passes its faults, is answered, and is noted."""

import time
from time import monotonic_ns

from relaysim.bench.running.device import RunningDevice
from relaysim.bench.stimulus.faults import Fault
from relaysim.bench.traffic.events import TrafficEvent, summarise
from relaysim.bench.traffic.monitor import PortMonitor
from relaysim.bench.traffic.query_stats import Finding, QueryStats
from relaysim.device.device import Device
from relaysim.device.hints import WORD_ORDER, odd_values
from relaysim.device.hooks import Session
from relaysim.device.server import Ignored, Server
from relaysim.log import log
from relaysim.modbus.framing import Frame
from relaysim.modbus.pdu import EXCEPTION_NAMES, Refusal
from relaysim.transport.interface import Reply


class BusDevice:
    """A device as one port has it, with its unit id, delay and counters there."""

    def __init__(self, monitor: PortMonitor, running: RunningDevice) -> None:
        self.running = running
        self.unit = 0
        # Whether it also answers every unit id that no other device on the port has.
        self.any_unit = False
        # Whether the bench gave it unit 0, which is then no broadcast.
        self.takes_unit_0 = False
        self.has_connections = False
        # Nanoseconds.
        self.delay = 0
        # Why the device cannot follow this port, if its own port settings differ from it.
        self.mismatch_reason = ""
        self.stats = QueryStats()
        self.monitor = monitor
        self.server = Server(running.device, monitor.tally)

    @property
    def device(self) -> Device:
        return self.running.device

    @property
    def shown_unit(self) -> int | str:
        return "any" if self.any_unit else self.unit

    @property
    def port_name(self) -> str:
        return self.monitor.name

    def answer(self, frame: Frame, session: Session, broadcast: bool = False) -> Reply | None:
        if self.mismatch_reason:
            self.monitor.ignore(frame, "port-settings", self.mismatch_reason, self.running.name)
            return None
        pdu, stats = frame.pdu, self.stats
        stats.queries += 1
        now = stats.last_query = monotonic_ns()
        # Read first: a query that changes the delay is still answered under the old one.
        delay = self.delay
        blocker = self._blocker(pdu) if self.running.faults and not broadcast else None
        answer, refusal, carried_out = None, None, False
        if blocker is None or blocker.spec.carry_out:
            try:
                answer = self.server.answer(pdu, session, broadcast)
                stats.answered(pdu, len(answer) if answer else 0, now)
                carried_out = True
                if pdu[0] == 16:
                    self._check_word_order(pdu)
            except Refusal as error:
                refusal = error
            except Ignored as ignored:
                self.monitor.ignore(frame, ignored.cause, ignored.reason, self.running.name)
                return None
        if blocker:
            answer, code = None, blocker.spec.code
            refusal = Refusal(code, "injected", f"fault {blocker.id} was injected") if code else None
        if refusal:
            self._note_refusal(frame, refusal)
            answer = None if broadcast else refusal.reply_to(pdu[0])
        reply = Reply(frame.unit, answer, delay) if answer else None
        triggered = self._corrupt(pdu, reply) if reply and self.running.faults else ()
        if self.monitor.listeners:
            self._publish(frame, reply, refusal, (blocker, *triggered) if blocker else triggered, carried_out)
        if blocker and blocker.spec.kind == "disconnect":
            return Reply(frame.unit, b"", hang_up=True)
        return reply

    def _blocker(self, pdu: bytes) -> Fault | None:
        faults = (fault for fault in self.running.faults_in_force() if fault.replaces_reply(self.has_connections))
        return next((fault for fault in faults if fault.triggers(pdu)), None)

    def _corrupt(self, pdu: bytes, reply: Reply) -> tuple[Fault, ...]:
        triggered = tuple(fault for fault in self.running.faults if fault.can_corrupt(reply) and fault.triggers(pdu))
        for fault in triggered:
            fault.corrupt(reply)
        return triggered

    def _note_refusal(self, frame: Frame, refusal: Refusal) -> None:
        self.stats.refused(frame.pdu, refusal)
        exception = f"{refusal.code:02X} {EXCEPTION_NAMES.get(refusal.code, '')}".rstrip()
        hint = {"hint": refusal.hint} if refusal.hint else {}
        query = summarise(frame.pdu)
        self._warn(
            "refused", refusal.cause, unit=frame.unit, query=query, exception=exception, reason=refusal.reason, **hint
        )

    def _check_word_order(self, pdu: bytes) -> None:
        """A swapped value that is in range gets no exception, so nothing else would tell the engineer."""
        for point, reason, hint in odd_values(self.running.device, int.from_bytes(pdu[1:3]), pdu[6:]):
            self.stats.note(point, Finding("odd-value", reason, mistake=WORD_ORDER, hint=hint))
            self._warn("accepted an odd value", "odd-value", reason=reason, hint=hint)

    def _warn(self, event: str, cause: str, **fields: object) -> None:
        if (extra := self.monitor.log_limit.admit(("query", cause))) is not None:
            log.warning(event, port=self.monitor.name, device=self.running.name, cause=cause, **fields, **extra)

    def _publish(
        self,
        frame: Frame,
        reply: Reply | None,
        refusal: Refusal | None,
        triggered: tuple[Fault, ...],
        carried_out: bool,
    ) -> None:
        outcome = "refused" if refusal else "answered" if reply else "unanswered"
        event = TrafficEvent(
            time.time(), self.monitor.name, outcome, self.running.name, self.device.profile, frame.unit, frame.pdu
        )
        event.reply = reply.pdu if reply else b""
        event.faults = tuple(fault.spec.kind for fault in triggered)
        event.carried_out = carried_out
        event.scaled = self.device.scaled
        if refusal:
            event.code, event.cause, event.reason, event.hint = (
                refusal.code,
                refusal.cause,
                refusal.reason,
                refusal.hint,
            )
        self.monitor.publish(event)
