"""A command counts only if the same value was just written to its select register."""

from relaysim.behaviours import Behaviour, Code, Number, PointRef, Refusal, Wiring, Write
from relaysim.profile.point import Point


class SelectWiring(Wiring):
    """The keys of `select_before_operate`."""

    pairs: tuple[tuple[PointRef, PointRef], ...]
    window: Number = 30


class SelectBeforeOperate(Behaviour[SelectWiring]):
    """Remembers the one standing select, and refuses a master's operate that does not match it."""

    def attach(self) -> None:
        self._select_of = {operate: select for select, operate in self.wiring.pairs}
        self._selected: Write | None = None
        self._window = self.device.timer(self._deselect)
        hooks = self.device.hooks
        hooks.on_write(self._select_of.values(), self._select)
        hooks.guard(self._select_of, self._require_select)
        # Ahead of the other deferrals: an operate that waits for a save uses up its select too.
        hooks.deferrals.insert(0, self._use_up)

    def _select(self, write: Write) -> None:
        self._deselect()
        if write.data != write.point.default:
            self._selected = write
            self.device.put(write.point, write.data)
            self._window.start(self.wiring.window)

    def _deselect(self) -> None:
        if self._selected:
            self.device.put(self._selected.point, self._selected.point.default)
        self._selected = None
        self._window.cancel()

    def _require_select(self, write: Write) -> None:
        select, selected = self._select_of[write.point], self._selected
        if write.session is None or (selected and selected.point is select and selected.raw == write.raw):
            return
        raise Refusal(Code.ILLEGAL_FUNCTION, "no-select", self._explain(write, select))

    def _explain(self, write: Write, select: Point) -> str:
        selected = self._selected
        state = f"{selected.point.name} is selected for {selected.value}" if selected else "nothing is selected"
        fix = f"write {write.value} to {select} at most {self.wiring.window:g} s before"
        return f"{write.point} was given {write.value}, but {state}; {fix}"

    def _use_up(self, write: Write) -> bool:
        if write.point in self._select_of:
            self._deselect()
        return False
