"""The short way to a reply, for a master that repeats a plain read of registers."""

from collections.abc import Mapping

from relaysim.bench.running.bus_device import BusDevice
from relaysim.transport.interface import RepeatedRead


def repeated_read(by_unit: Mapping[int, BusDevice], unit: int, pdu: bytes) -> RepeatedRead | None:
    """For a query that was just answered; None if it is no plain read.

    The result counts and answers the read just as `BusDevice.answer` would. Whenever anything could make
    that do more, it returns None and leaves the query to it, so no change elsewhere has to be announced here.
    """
    if not (bus_device := by_unit.get(unit)):
        return None
    server, stats, running, monitor = bus_device.server, bus_device.stats, bus_device.running, bus_device.monitor
    head, poll = server.polls.get(pdu, (b"", None))
    pattern, diagnostics, hooks = stats.patterns.get(pdu), server.diagnostics, running.device.hooks
    if not (poll and poll.is_plain and pattern) or diagnostics.event_log:
        return None

    def answer(now: int) -> bytes | None:
        if running.faults or monitor.listeners or hooks.queries or hooks.read_gates or diagnostics.listen_only:
            return None
        if stats.patterns.get(pdu) is not pattern or by_unit.get(unit) is not bus_device:
            return None
        monitor.tally.good_frames += 1
        diagnostics.messages += 1
        stats.queries += 1
        stats.last_query = now
        pattern.repeat(now)
        return head + poll.registers()

    return answer
