"""A block of registers that mirrors scattered ones, which the master assigns."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from relaysim.behaviours import Behaviour, DrivenPoint, Read, Refusal, Wiring
from relaysim.behaviours.point_kinds import IntegerPoint, is_integer
from relaysim.device.registers import read_registers
from relaysim.modbus.tables import Table


class PollBlockWiring(Wiring):
    """The keys of `poll_block`."""

    first_assignment: IntegerPoint
    block: DrivenPoint

    def model_post_init(self, _: object) -> None:
        if Table.INTERNAL in (self.first_assignment.table, self.block.table):
            raise ValueError("the block and its assignments must be registers; name points that are not internal")


@dataclass(slots=True)
class _Run:
    """Positions that follow one another and mirror addresses that do too."""

    position: int
    address: int
    count: int = 1


class PollBlock(Behaviour[PollBlockWiring]):
    """Fills the block from the assigned registers when it is read."""

    def attach(self) -> None:
        first, block, hooks = self.wiring.first_assignment, self.wiring.block, self.device.hooks
        covered = self.device.profile.layouts[first.table].points_in(first.address, block.words)
        self._assignments = list(filter(is_integer, covered))
        self._busy = False
        self._runs: list[_Run] = []
        self._hooked_runs: list[_Run] = []
        hooks.on_change(self._assignments, self._plan)
        hooks.refresh(block, partial(self._once, self._gather))
        hooks.on_read(block, partial(self._once, self._show_as_read))

    def start(self) -> None:
        self._plan()

    def _once(self, action: Callable[..., None], *arguments: object) -> None:
        """A master can assign two blocks to each other."""
        if not self._busy:
            self._busy = True
            try:
                action(*arguments)
            finally:
                self._busy = False

    def _plan(self) -> None:
        block = self.wiring.block
        self._runs = []
        for point in self._assignments:
            position, address = point.address - self.wiring.first_assignment.address, int(self.device.raw(point)) - 1
            if address < 0 or block.address <= address < block.end:
                continue
            run = self._runs[-1] if self._runs else None
            if run and (run.position + run.count, run.address + run.count) == (position, address):
                run.count += 1
            else:
                self._runs.append(_Run(position, address))
        readers_of = self.device.hooks.readers_of
        self._hooked_runs = [run for run in self._runs if readers_of(block.table, run.address, run.count)]

    def _gather(self) -> None:
        device, block = self.device, self.wiring.block
        # All are refreshed before any is copied, so the halves of a running value agree wherever they stand.
        for run in self._runs:
            device.refresh(block.table, run.address, run.count)
        image, data = device.image.tables[block.table], bytearray(2 * block.words)
        for run in self._runs:
            part = image[2 * run.address : 2 * (run.address + run.count)]
            data[2 * run.position : 2 * run.position + len(part)] = part
        device.put(block, bytes(data))

    def _show_as_read(self, read: Read) -> None:
        """The block must not give away what a direct read hides, such as a password."""
        block = self.wiring.block
        for run in self._hooked_runs:
            start = block.address + run.position - read.address
            first, last = max(start, 0), min(start + run.count, len(read.data) // 2)
            if first < last:
                try:
                    data = read_registers(
                        self.device, block.table, run.address + first - start, last - first, read.session
                    )
                except Refusal:
                    data = bytes(2 * (last - first))
                read.data[2 * first : 2 * last] = data
