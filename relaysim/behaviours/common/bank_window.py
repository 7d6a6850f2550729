"""A range of registers that shows one of several banks, such as setting groups."""

from relaysim.behaviours import Behaviour, Read, Wiring, Write
from relaysim.behaviours.point_kinds import BankedPoint, IntegerPoint
from relaysim.modbus.tables import Table
from relaysim.profile.point import Point


class BankWindowWiring(Wiring):
    """The keys of `bank_window`."""

    selector: IntegerPoint
    first: BankedPoint
    last: BankedPoint

    def model_post_init(self, _: object) -> None:
        first, last = self.first, self.last
        if first.table is Table.INTERNAL or first.table is not last.table or first.address > last.address:
            raise ValueError("`first` and `last` bound no range of registers; name two points of one table, in order")


class BankWindow(Behaviour[BankWindowWiring]):
    """Shows the selected bank in the window, and passes writes on to that bank."""

    def attach(self) -> None:
        first, last, hooks = self.wiring.first, self.wiring.last, self.device.hooks
        covered = self.device.profile.layouts[first.table].points_in(first.address, last.end - first.address)
        self._window = dict.fromkeys(point for point in covered if point.banks)
        hooks.defer(self._offer_bank)
        hooks.on_write(self._window, self._write_bank)
        hooks.on_change([self.wiring.selector, *(bank for point in self._window for bank in point.banks)], self._show)
        hooks.on_read(self._window, self._show_pending)

    def start(self) -> None:
        self._show()

    def _bank(self, point: Point) -> Point:
        return point.banks[int(self.device.number(self.wiring.selector)) % len(point.banks)]

    def _in_bank(self, write: Write) -> Write:
        return Write(self._bank(write.point), write.data, write.session)

    def _offer_bank(self, write: Write) -> bool:
        """A write that waits for a save belongs to the bank chosen now, whichever is chosen by then."""
        deferrals = self.device.hooks.deferrals
        waits = write.point in self._window and any(defer(self._in_bank(write)) for defer in deferrals)
        if waits:
            self._follow_pending(write.point)
        return waits

    def _follow_pending(self, point: Point) -> None:
        """The window's point stands for the chosen bank's pending write, so that a partial write builds on that."""
        if pending := self.device.pending_writes.get(self._bank(point)):
            self.device.pending_writes[point] = pending
        else:
            self.device.pending_writes.pop(point, None)

    def _write_bank(self, write: Write) -> None:
        self.device.commit(self._in_bank(write))

    def _show(self) -> None:
        for point in self._window:
            self.device.put(point, self.device.image.read(self._bank(point)))
            self._follow_pending(point)

    def _show_pending(self, read: Read) -> None:
        for point in self._window if self.device.pending_writes else ():
            pending = self.device.pending_writes.get(point)
            if pending and pending.session is read.session:
                read.show(point, pending.data)
