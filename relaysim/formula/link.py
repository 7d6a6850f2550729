"""A formula in a bench file's `values`, which may read the points of other devices."""

from collections import Counter
from collections.abc import Mapping
from weakref import WeakKeyDictionary

from relaysim.clock import Clock
from relaysim.device.device import Device
from relaysim.device.forcing import set_raw
from relaysim.device.hooks import Action
from relaysim.errors import RelaysimError
from relaysim.formula.group import Group
from relaysim.formula.model import Calculation, GroupPlan
from relaysim.profile.formats import Raw
from relaysim.profile.point import Point, PointOrBit, point_of

# Links that undo each other through behaviours, which no check can foresee, must not hang the bench.
_MOST_RUNS = 100
# For each bench, known by its clock, the links that wait for the running one to finish.
_waiting: "WeakKeyDictionary[Clock, dict[Link, None]]" = WeakKeyDictionary()


class Link(Group):
    """Sets one point, as `relaysim set` would, each time that the result of its formula changes."""

    def __init__(self, device: Device, calculation: Calculation) -> None:
        super().__init__(device, GroupPlan([calculation]), lambda _: None)
        assert calculation.target
        self.target = calculation.target
        # True from `relaysim set` on the point until its release.
        self.paused = False
        self._started = False
        self._last: Raw | None = None

    def connect(self, devices: Mapping[str, Device]) -> None:
        """Start, or go on after a device was replaced. `devices` are by the keys of their names."""
        others = {}
        for source in self._plan.inputs:
            if source.device:
                # A device that a reload kept has the points of an earlier copy of its profile.
                device = devices[source.device]
                others[source] = (device, device.profile.find(source.target.name))
        if self._started and others == self._others:
            return
        self._unhook()
        self._others = others
        if self._started:
            self._follow_inputs()
            self._input_changed()
        else:
            self._started = True
            self.start()
        for source in self._plan.inputs:
            # A formula that moves this point must learn that it is now watched.
            device, target = self._locate(source)
            device.note_change(point_of(target), changed=bool(point_of(target).formula))

    def resume(self) -> None:
        self.paused, self._last = False, None
        self._input_changed()

    def close(self) -> None:
        self.paused = True
        self._unhook()
        self._timer.cancel()

    def _unhook(self) -> None:
        for device, target in self._others.values():
            changes, point = device.hooks.changes, point_of(target)
            changes[point] = tuple(hook for hook in changes.get(point, ()) if hook != self._input_changed)

    def _refreshers_of(self, device: Device, point: Point) -> tuple[Action, ...]:
        """Other links push their results, so a read need not follow the whole chain."""
        refreshers = super()._refreshers_of(device, point)
        return tuple(each for each in refreshers if not isinstance(getattr(each, "__self__", None), Link))

    def _update(self) -> None:
        """One after the other and not one inside the other, so that a chain may be as long as the bench."""
        clock = self.device.clock
        if clock in _waiting:
            _waiting[clock][self] = None
            return
        waiting = _waiting[clock] = {self: None}
        runs: Counter[Link] = Counter()
        try:
            while waiting:
                link = next(iter(waiting))
                del waiting[link]
                runs[link] += 1
                if runs[link] > _MOST_RUNS + len(runs):
                    link.device.announce("formulas keep undoing each other's changes", point=link.target.name)
                    break
                with link.device.batch(store=False):
                    Group._update(link)
        finally:
            del _waiting[clock]

    def _put(self, target: PointOrBit, raw: Raw) -> None:
        if raw != self._last and not self.paused:
            self._last = raw
            try:
                with self.device.batch(store=False):
                    set_raw(self.device, {target: raw})
            except RelaysimError as error:
                self.device.announce("a formula's value was refused", reason=str(error))

    def _resume_from(self, point: Point) -> None:
        # The link's own writes come back through the write hooks, rounded, and must not move it.
        if self._last is None:
            super()._resume_from(point)

    def _is_forced(self, point: Point) -> bool:
        return self.paused

    def _is_watched(self, point: Point) -> bool:
        return True
