"""The breaker between a source and a bus: it closes onto a dead bus, or onto a live one by synchronizing."""

from functools import cached_property

from relaysim.behaviours.base import Behaviour
from relaysim.behaviours.conditions import ALWAYS, NEVER, When
from relaysim.behaviours.genset.switchgear.commanded_switch import CommandedSwitchWiring
from relaysim.behaviours.point_kinds import DrivenFlag
from relaysim.behaviours.quantities import Quantity, seconds
from relaysim.device.hooks import Write
from relaysim.profile.point import PointOrBit

# How long a request waits for its conditions. It outlasts the shortest stable and dead-bus delays.
_REQUEST_SECONDS = 0.25
_BUS_UNFIT = "the other side is not stable, and a dead-bus close is not possible now"


class SourceBreakerWiring(CommandedSwitchWiring):
    """A switch's keys, with the closing conditions and the pre-alarms of a breaker."""

    close_when: When = NEVER
    open_when: When = NEVER
    direct: When = ALWAYS
    synchronize: When = NEVER
    sync_request: DrivenFlag | None = None
    in_sync: When = ALWAYS
    sync_time: Quantity = 5
    wait_time: Quantity = 0.2
    sync_failed: DrivenFlag | None = None
    failed_to_close: DrivenFlag | None = None
    failed_to_open: DrivenFlag | None = None

    @cached_property
    def depends_on(self) -> list[PointOrBit]:
        checks = (self.allowed, self.ready, self.direct, self.synchronize, self.in_sync)
        conditions = (*checks, self.close_when, self.open_when)
        return [self.open_command, self.close_command, *(target for each in conditions for target in each.targets)]


class SourceBreaker(Behaviour[SourceBreakerWiring]):
    """Takes a request to close through its steps: requested, synchronizing, closing, and checking the position."""

    def attach(self) -> None:
        wiring, hooks = self.wiring, self.device.hooks
        self._step = "idle"
        self._asked_open = self._asked_close = self._answered_call = False
        self._was_allowed: bool | None = None
        self._timer = self.device.timer(self._time_out)
        hooks.on_write([wiring.open_command, wiring.close_command], self._note_command)
        hooks.on_change(wiring.depends_on, self._react)

    def start(self) -> None:
        self._react()

    def _note_command(self, write: Write) -> None:
        """The command acts after the whole query, as an open and a close that arrive together cancel out."""
        if write.raw:
            self._asked_open |= write.point is self.wiring.open_command
            self._asked_close |= write.point is self.wiring.close_command
            self.device.note_change(write.point, True)

    def _react(self) -> None:
        device, wiring = self.device, self.wiring
        opens, closes = self._asked_open and not self._asked_close, self._asked_close and not self._asked_open
        self._asked_open = self._asked_close = False
        allowed = wiring.allowed.holds(device) and not wiring.open_when.holds(device)
        # A standing call closes it once, so that a master can still open it.
        called = allowed and wiring.close_when.holds(device) and wiring.ready.holds(device)
        answers_call = called and not self._answered_call and bool(self._way_to_close())
        self._answered_call = called and (self._answered_call or answers_call)
        closes |= answers_call and not opens
        if self._was_allowed is None and not allowed:
            # The starting position is no operation, so it cannot fail.
            device.put(wiring.closed, 0)
        opens |= bool(self._was_allowed) and not allowed
        self._was_allowed = allowed
        if opens:
            self._open()
        elif closes and not allowed:
            self._drop("closing is not allowed now")
        elif closes and self._step in ("idle", "opened") and not device.flag(wiring.closed):
            self._enter("requested", _REQUEST_SECONDS)
        if self._step in ("requested", "synchronizing"):
            self._try_to_close()

    def _way_to_close(self) -> str:
        device, wiring = self.device, self.wiring
        if not wiring.ready.holds(device):
            return ""
        return "direct" if wiring.direct.holds(device) else "sync" if wiring.synchronize.holds(device) else ""

    def _try_to_close(self) -> None:
        device, wiring, way = self.device, self.wiring, self._way_to_close()
        if way == "direct" or (way and self._step == "synchronizing" and wiring.in_sync.holds(device)):
            self._enter("closing", seconds(device, wiring.close_time))
            if not seconds(device, wiring.close_time):
                self._time_out()
        elif way and self._step == "requested":
            self._enter("synchronizing", seconds(device, wiring.sync_time))
            # Without a synchronizer to wait for, no change would bring us back here.
            self._try_to_close()
        elif not way and self._step == "synchronizing":
            self._enter("requested", seconds(device, wiring.sync_time))

    def _time_out(self) -> None:
        device, wiring, step = self.device, self.wiring, self._step
        self._enter("idle")
        if step == "requested":
            self._drop(_BUS_UNFIT if wiring.ready.holds(device) else "its source is not stable")
        elif step == "synchronizing":
            self._raise(wiring.sync_failed)
        elif step == "closing":
            device.put(wiring.closed, 1)
            if not device.flag(wiring.closed):
                self._enter("closed", seconds(device, wiring.wait_time))
        elif step == "closed" and not device.flag(wiring.closed):
            device.put(wiring.closed, 0)
            self._raise(wiring.failed_to_close)
        elif step == "opened" and device.flag(wiring.closed):
            self._raise(wiring.failed_to_open)

    def _open(self) -> None:
        device, wiring = self.device, self.wiring
        self._enter("idle")
        device.put(wiring.closed, 0)
        if device.flag(wiring.closed):
            self._enter("opened", seconds(device, wiring.wait_time))

    def _enter(self, step: str, duration: float = 0) -> None:
        # The synchronizer goes on steering until the contacts have met.
        steering = step == "synchronizing" or (step == "closing" and self._step == "synchronizing")
        self._step = step
        if step == "idle":
            self._timer.cancel()
        else:
            self._timer.start(duration)
        if self.wiring.sync_request:
            self.device.put(self.wiring.sync_request, int(steering))

    def _drop(self, reason: str) -> None:
        self.device.announce("close request dropped", breaker=self.wiring.closed.name, reason=reason)

    def _raise(self, flag: PointOrBit | None) -> None:
        if flag:
            self.device.put(flag, 1)
            self.device.announce("alarm raised", alarm=flag.name)
