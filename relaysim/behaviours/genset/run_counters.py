"""Run time, energy, fuel and time to maintenance: totals of a rate over minutes, each shown in several registers."""

import math
from functools import cached_property

from relaysim.behaviours.base import Behaviour, Wiring
from relaysim.behaviours.genset.counter import Counter, CounterWiring
from relaysim.behaviours.quantities import points_among
from relaysim.behaviours.starting import needed_at_start
from relaysim.device.hooks import Write
from relaysim.profile.point import Point, PointOrBit

# Reads are exact without it. The tick stores the totals, and serves alarms that watch a counter which nobody reads.
_TICK_SECONDS = 60.0
# A remainder too small to move the clock must not be waited for again and again.
_SHORTEST_TICK = 0.01


class RunCountersWiring(Wiring):
    """The counters, by names of the profile's choice."""

    counters: dict[str, CounterWiring]

    @cached_property
    def readouts(self) -> list[Point]:
        return [readout.point for counter in self.counters.values() for readout in counter.show]

    @cached_property
    def inputs(self) -> list[PointOrBit]:
        return [each for one in self.counters.values() for each in (*one.when.targets, *points_among(one.rate))]


class RunCounters(Behaviour[RunCountersWiring]):
    """Counts on the device's clock. A read works out only those counters whose reading has changed."""

    def attach(self) -> None:
        hooks, readouts = self.device.hooks, self.wiring.readouts
        self._counters = [Counter(self.device, wiring) for wiring in self.wiring.counters.values()]
        self._timer = self.device.timer(self._tick)
        self._due = math.inf
        hooks.on_set(readouts, self._preset)
        hooks.on_write([point for point in readouts if point.access != "r"], self._preset)
        hooks.on_change(self.wiring.inputs, self._update)
        hooks.refresh(readouts, self._refresh)
        hooks.on_stop(self._tick)
        for counter in self._counters:
            if counter.wiring.remainder:
                hooks.on_change(counter.wiring.show[0].point, counter.follow_store)
            if counter.wiring.reset:
                hooks.on_write(counter.wiring.reset, self._reset)
        self._starting = needed_at_start(
            self.wiring,
            self.device,
            self.wiring.counters,
            lambda name, spare: Counter(spare, self.wiring.counters[name]).resume(),
        )

    def start(self) -> None:
        for name, counter in zip(self.wiring.counters, self._counters, strict=True):
            if name in self._starting or counter.was_restored:
                counter.resume()
        self._update()

    def _preset(self, write: Write) -> None:
        for counter in self._counters:
            if any(readout.point is write.point for readout in counter.wiring.show):
                counter.preset(write)
        self._schedule()

    def _reset(self, _: Write) -> None:
        for counter in self._counters:
            counter.reset()
        self._schedule()

    def _refresh(self) -> None:
        if self._due < math.inf and (now := self.device.clock.now()) >= self._due:
            for counter in self._counters:
                if counter.due <= now:
                    counter.catch_up()
                    counter.show()
            self._due = min(counter.due for counter in self._counters)

    def _tick(self) -> None:
        for counter in self._counters:
            if counter.rate:
                counter.catch_up()
                counter.show()
                counter.store()
        self._schedule()

    def _update(self) -> None:
        for counter in self._counters:
            counter.update()
        self._schedule()

    def _schedule(self) -> None:
        counting = [counter for counter in self._counters if counter.rate]
        self._due = min((counter.due for counter in counting), default=math.inf)
        soonest = min((counter.seconds_left for counter in counting), default=math.inf)
        if not counting:
            self._timer.cancel()
        # A running tick is left alone, or a load that keeps changing would put off the storing for ever.
        elif not self._timer.running or soonest < _TICK_SECONDS:
            self._timer.start(min(max(soonest, _SHORTEST_TICK), _TICK_SECONDS))
