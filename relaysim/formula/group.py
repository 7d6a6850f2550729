"""Formulas that use each other's results, running in one device."""

import math
from collections.abc import Callable, Mapping

from relaysim.device.device import Device
from relaysim.device.hooks import Action, Write
from relaysim.formula.failures import FailureLog
from relaysim.formula.model import FAILURES, Calculation, Frame, GroupPlan, Source, TimedCall
from relaysim.formula.results import to_raw
from relaysim.formula.stepping import SHORTEST_STEP, Stepper, Trial
from relaysim.formula.timed import Integral, Lag, Motion
from relaysim.profile.formats import Raw
from relaysim.profile.point import Point, PointOrBit, point_of

# Clocks and counters are worked out when read and tell nobody, so a formula that acts on one has to look.
_POLL_SECONDS = 1.0
_SAVE_SECONDS = 60.0
_AT_ONCE = 1e-6


class Group:
    """Keeps the results of some formulas true as their inputs change and time passes. At rest it runs no timer."""

    def __init__(self, device: Device, plan: GroupPlan, came_true: Callable[[Calculation], None]) -> None:
        self.device = device
        self._plan = plan
        self._others: Mapping[Source, tuple[Device, PointOrBit]] = {}
        self._came_true = came_true
        self._states = {call: call.kind(0) for _, call in self._plan.calls}
        self._motions = [state for state in self._states.values() if isinstance(state, Motion)]
        self._true: set[Calculation] = set()
        self._shown: dict[Point, object] = {}
        self._commands: dict[Point, Raw] = {}
        self._input_refreshers: list[tuple[Device, tuple[Action, ...]]] = []
        self._refreshing = False
        self._counters: list[Source] = []
        self._next_save = 0.0
        self._failures = FailureLog(device)
        self._stepper = Stepper()
        self._timer = device.timer(self._update)

    def start(self) -> None:
        """Go on from the values that the points have now."""
        device, hooks = self.device, self.device.hooks
        for point in self._plan.results:
            self._resume_from(point)
            hooks.on_write(point, self._written)
        hooks.on_change(self._plan.results, self._result_changed)
        hooks.on_write(
            [each.point for each in self._plan.inputs if each.point.command and not each.device], self._command
        )
        self._follow_inputs()
        if self._motions or self._input_refreshers:
            hooks.refresh(self._plan.results, self.refresh)
        if self._plan.stored:
            hooks.on_stop(self._stop)
        device.queue(self._update)

    def refresh(self) -> None:
        """Show the results for this moment. Nothing is remembered, so reading does not change what happens."""
        if self._refreshing:
            return
        self._refreshing = True
        try:
            self._refresh_inputs()
            frame = self._frame(self.device.clock.now())
            for calculation in self._plan.results.values():
                self._calculate(calculation, frame)
        finally:
            self._refreshing = False

    def _follow_inputs(self) -> None:
        self._input_refreshers, self._counters = [], []
        for source in self._plan.inputs:
            device, target = self._locate(source)
            point = point_of(target)
            if self._input_changed not in device.hooks.changes.get(point, ()):
                device.hooks.on_change(point, self._input_changed)
            if refreshers := self._refreshers_of(device, point):
                self._input_refreshers.append((device, refreshers))
                if not point.formula:
                    self._counters.append(source)

    def _locate(self, source: Source) -> tuple[Device, PointOrBit]:
        return self._others[source] if source.device else (self.device, source.target)

    def _refreshers_of(self, device: Device, point: Point) -> tuple[Action, ...]:
        return device.hooks.refreshers_of(point.table, point.address, point.size)

    def _refresh_inputs(self) -> None:
        for device, refreshers in self._input_refreshers:
            device.run_together(refreshers)

    def _input_changed(self) -> None:
        self._stepper.restart()
        self._update()

    def _result_changed(self) -> None:
        """Acts only if the change is not our own: the point was forced, released or written, or has a new listener."""
        if any(self._seen(point) != self._shown.get(point) for point in self._plan.results):
            self._input_changed()

    def _seen(self, point: Point) -> object:
        return self.device.image.read(point), len(self.device.hooks.changes[point])

    def _written(self, write: Write) -> None:
        self._resume_from(write.point)
        self.device.queue(self._input_changed)

    def _command(self, write: Write) -> None:
        """A command point keeps no value, so it has the written one for a single pass."""
        self._commands[write.point] = write.raw
        self.device.queue(self._input_changed)

    def _resume_from(self, point: Point) -> None:
        value = self.device.resolve(point).to_value(point.format.decode(self.device.image.read_unforced(point)))
        for call in self._plan.results[point].formula.calls:
            if call.is_result and isinstance(state := self._states[call], Motion):
                state.jump(self.device.clock.now(), float(value) if math.isfinite(float(value)) else 0)

    def _frame(self, now: float) -> Frame:
        frame = Frame(self.device, now)
        frame.states, frame.others = self._states, self._others
        return frame

    def _update(self) -> None:
        self._refresh_inputs()
        frame = self._frame(self.device.clock.now())
        frame.overrides, self._commands = self._commands, {}
        were_true = self._true.copy()
        for calculation in self._plan.calculations:
            for call in calculation.formula.calls:
                if not (call.late or call.is_motion):
                    self._feed(calculation, call, frame)
            self._calculate(calculation, frame)
        before = [motion.value(frame.now) for motion in self._motions]
        for calculation, call in self._plan.calls:
            if call.late or call.is_motion:
                self._feed(calculation, call, frame)
        # New limits can move an integral at once, after its result was shown.
        jumped = before != [motion.value(frame.now) for motion in self._motions]
        self._set_timer(frame.now, 0.001 if jumped else math.inf)
        if frame.overrides:
            self.device.queue(self._input_changed)
        for calculation in self._plan.calculations:
            if calculation in self._true and calculation not in were_true:
                self._came_true(calculation)

    def _feed(self, calculation: Calculation, call: TimedCall, frame: Frame) -> None:
        try:
            self._states[call].feed(frame.now, *[argument(frame) for argument in call.arguments])
        except FAILURES as error:
            self._states[call].pause(frame.now)
            self._failures.note(calculation, error)

    def _calculate(self, calculation: Calculation, frame: Frame) -> None:
        target = calculation.target
        try:
            result = calculation.formula.evaluate(frame)
            if target:
                self._put(target, to_raw(self.device, target, result))
            else:
                (self._true.add if result else self._true.discard)(calculation)
        except FAILURES as error:
            self._failures.note(calculation, error)
        if target:
            self._shown[point_of(target)] = self._seen(point_of(target))

    def _put(self, target: PointOrBit, raw: Raw) -> None:
        assert isinstance(target, Point)
        self.device.put(target, target.format.encode(raw))

    def _is_forced(self, point: Point) -> bool:
        return point in self.device.image.holds

    def _is_watched(self, point: Point) -> bool:
        return point in self._plan.wired or self.device.hooks.changes.get(point) != (self._result_changed,)

    def _set_timer(self, now: float, most: float) -> None:
        for state in self._states.values():
            if not isinstance(state, Motion):
                most = min(most, state.due - now)
        if any(self._acts_on(source) for source in self._counters):
            most = min(most, _POLL_SECONDS)
        ends = [motion.due for motion in self._motions if motion.moves(now)]
        if self._plan.stored:
            most = min(most, _SAVE_SECONDS) if ends else most
            if not ends or now >= self._next_save:
                self._save(now)
        if ends:
            most = self._step(now, min(most, max(max(ends) - now, SHORTEST_STEP)))
        if most == math.inf:
            self._timer.cancel()
        else:
            self._timer.start(max(most, _AT_ONCE, 4 * math.ulp(now)))

    def _acts_on(self, source: Source) -> bool:
        """Whether more follows from this input than a result that nobody uses."""
        for each in self._plan.calculations:
            if source in each.formula.reads:
                point = point_of(each.target) if each.target else None
                if not point or each.formula.calls or point in self._plan.reused or self._is_watched(point):
                    return True
        return False

    def _stop(self) -> None:
        self.refresh()
        self._save(self.device.clock.now())

    def _save(self, now: float) -> None:
        self._next_save = now + _SAVE_SECONDS / 2
        for point in self._plan.stored:
            self.device.put(point, self.device.image.read_unforced(point), store=True)

    def _step(self, now: float, most: float) -> float:
        step, start, end = self._stepper.choose(lambda seconds: self._trial(now + seconds), most)
        # With the mean of a drifting argument, the integral of a ramp comes out exact.
        for call, first in start.arguments.items():
            last = end.arguments.get(call, first)
            if call.kind in (Integral, Lag) and last != first:
                self._states[call].feed(now, (first[0] + last[0]) / 2, *first[1:])
        return step

    def _trial(self, moment: float) -> Trial:
        return Trial.of(self._plan, self._frame(moment), self._is_forced, self._is_watched)
