"""The functions that remember. Each call of one in a formula has a state of its own in every device."""

import math

from relaysim.formula.maths import Function

# Shorter times count as this long, so that a formula cannot spin in timers that take no time.
_SHORTEST = 0.001
# A timer's due time and ours may differ in the last digits.
_SLACK = 1e-7


class State:
    """The memory of one call. Between two `feed`s its value is a function of time alone."""

    def __init__(self, value: float) -> None:
        self._value = value
        self._since = 0.0
        # When the value next jumps or, for a Motion, comes to rest.
        self.due = math.inf

    def value(self, now: float) -> float:
        return self._value

    def feed(self, now: float, *arguments: float) -> None:
        """Go on from `now` with these arguments."""
        raise NotImplementedError

    def pause(self, now: float) -> None:
        """Keep the present value, because the arguments cannot be calculated."""
        self._value, self._since, self.due = self.value(now), now, math.inf


class Latch(State):
    """On from `set` until `reset`, which wins."""

    def feed(self, now: float, *arguments: float) -> None:
        turn_on, turn_off = arguments
        self._value = int(bool(turn_on or self._value) and not turn_off)


class OnDelay(State):
    """Follows a condition, but takes the delayed value only after the condition has had it for a time."""

    _DELAYED = 1

    def feed(self, now: float, *arguments: float) -> None:
        condition, seconds = arguments
        if condition == self._DELAYED != self._value:
            if self.due == math.inf:
                self._since = now
            self.due = self._since + (max(seconds, _SHORTEST) if seconds > 0 else 0)
            if now < self.due - _SLACK:
                return
        self._value, self.due = condition, math.inf


class OffDelay(OnDelay):
    """Comes on at once, and goes off a time after its condition."""

    _DELAYED = 0


class Motion(State):
    """A value that moves toward a goal without jumps. It needs no arguments to be read, so it may feed itself."""

    def __init__(self, value: float) -> None:
        super().__init__(value)
        self._goal = value
        self._pace = 0.0
        self.due = 0.0

    def value(self, now: float) -> float:
        return self._goal if now >= self.due - _SLACK else self._after(now - self._since)

    def moves(self, now: float) -> bool:
        return now < self.due - _SLACK

    def jump(self, now: float, value: float) -> None:
        self._value = self._goal = value
        self._since = self.due = now

    def pause(self, now: float) -> None:
        self.jump(now, self.value(now))

    def _head_for(self, goal: float, pace: float, seconds: float) -> None:
        self._goal, self._pace, self.due = goal, pace, self._since + max(seconds, _SHORTEST)

    def _after(self, seconds: float) -> float:
        gap = self._goal - self._value
        return self._value + math.copysign(min(self._pace * seconds, abs(gap)), gap)


class Ramp(Motion):
    """Moves to a target at a fixed rate, and at another on the way down if one is given."""

    def feed(self, now: float, *arguments: float) -> None:
        self.pause(now)
        target = arguments[0]
        rate = abs(arguments[1 if target > self._value else -1])
        if rate and target != self._value:
            self._head_for(target, rate, abs(target - self._value) / rate)


class Integral(Motion):
    """Adds up a rate over time, between two limits."""

    def feed(self, now: float, *arguments: float) -> None:
        rate, low, high = arguments
        self.jump(now, min(max(self.value(now), low), high))
        limit = high if rate > 0 else low
        if rate and limit != self._value:
            self._head_for(limit, abs(rate), abs((limit - self._value) / rate))


class Lag(Motion):
    """A first-order lag. It counts as settled within a ten-millionth of its target, so that it comes to rest."""

    def feed(self, now: float, *arguments: float) -> None:
        self.pause(now)
        target, seconds = arguments[0], max(arguments[1], _SHORTEST / 100)
        gap, near = abs(target - self._value), 1e-7 * max(abs(target), 1e-2)
        if gap > near:
            self._head_for(target, seconds, seconds * (math.log(gap) - math.log(near)))
        else:
            self.jump(now, target)

    def _after(self, seconds: float) -> float:
        return self._goal + (self._value - self._goal) * math.exp(-seconds / self._pace)


TIMED = {
    "ramp": Function("ramp(target, per_second) or ramp(target, up, down)", 2, 3, Ramp),
    "integral": Function("integral(per_second) or integral(per_second, low, high)", 1, 3, Integral),
    "lag": Function("lag(target, seconds)", 2, 2, Lag),
    "on_delay": Function("on_delay(condition, seconds)", 2, 2, OnDelay),
    "off_delay": Function("off_delay(condition, seconds)", 2, 2, OffDelay),
    "latch": Function("latch(set, reset)", 2, 2, Latch),
}
