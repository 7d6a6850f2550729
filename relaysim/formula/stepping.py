"""How long moving values may be left alone.

A ramp or an integral is worked out when it is read, so a timer is needed only for the moment at which something
follows from it. That moment is found by evaluating the formulas for later times, without changing anything.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from relaysim.formula.model import FAILURES, Frame, GroupPlan, TimedCall
from relaysim.formula.results import to_raw
from relaysim.formula.timed import Integral
from relaysim.profile.point import Point, point_of

SHORTEST_STEP = 0.05
_LONGEST_STEP = 1e7
# How closely the moment at which a comparison changes is found, in seconds.
_RESOLUTION = 1e-4
# How far the argument of a timed function may drift within one step, as a part of its size.
_DRIFT = 1e-3
# An integral's rate may drift further, as it is given the mean.
_RATE_DRIFT = 1e-2
# A comparison that keeps undoing itself is followed exactly this many times, and after that in whole steps.
_MOST_QUICK_CHANGES = 4


@dataclass
class Trial:
    """What the formulas would give at some moment."""

    branches: list[object]
    # The results that behaviours or other devices use.
    watched: list[object] = field(default_factory=list)
    arguments: dict[TimedCall, list[float]] = field(default_factory=dict)

    @classmethod
    def of(
        cls, plan: GroupPlan, frame: Frame, is_forced: Callable[[Point], bool], is_watched: Callable[[Point], bool]
    ) -> "Trial":
        trial = cls(frame.branches)
        for calculation in plan.calculations:
            target = calculation.target
            try:
                result = calculation.formula.evaluate(frame)
                if target and not is_forced(point_of(target)):
                    raw = to_raw(frame.device, target, result)
                    if isinstance(target, Point):
                        frame.overrides[target] = raw
                    if is_watched(point_of(target)):
                        trial.watched.append(raw)
            except FAILURES:
                frame.branches.append(calculation)
        for _, call in plan.calls:
            try:
                trial.arguments[call] = [argument(frame) for argument in call.arguments]
            except FAILURES:
                frame.branches.append(call)
        return trial

    def is_near(self, other: "Trial") -> bool:
        return self.watched == other.watched and all(
            abs(mine - theirs) <= (_RATE_DRIFT if call.kind is Integral else _DRIFT) * abs(mine)
            for call, arguments in self.arguments.items()
            for mine, theirs in zip(arguments, other.arguments.get(call, ()), strict=False)
        )


class Stepper:
    """Chooses each step. It is twice as long as the last, unless something would happen within it."""

    def __init__(self) -> None:
        self._step = 0.0
        self._quick_changes = 0

    def restart(self) -> None:
        self._step = 0.0

    def choose(self, after: Callable[[float], Trial], most: float) -> tuple[float, Trial, Trial]:
        """The step in seconds, and the trials at its start and at its last moment before anything changes."""
        start = after(0)
        step = min(max(2 * self._step, SHORTEST_STEP), _LONGEST_STEP, most)
        end = after(step)
        while step > SHORTEST_STEP and not start.is_near(end):
            step = max(step / 2, SHORTEST_STEP)
            end = after(step)
        self._step = step
        if end.branches == start.branches:
            self._quick_changes = 0
            return step, start, end
        self.restart()
        if self._quick_changes >= _MOST_QUICK_CHANGES and step <= SHORTEST_STEP:
            return step, start, start
        unchanged, end = 0.0, start
        while step - unchanged > _RESOLUTION:
            middle = (unchanged + step) / 2
            if (trial := after(middle)).branches == start.branches:
                unchanged, end = middle, trial
            else:
                step = middle
        self._quick_changes = self._quick_changes + 1 if step < SHORTEST_STEP else 0
        return step, start, end
