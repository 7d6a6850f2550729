"""A device's tables as bytes: a read is a slice, and encoding is paid for on change."""

from dataclasses import dataclass

from relaysim.modbus.tables import Table
from relaysim.profile.model import Profile
from relaysim.profile.point import Point


def with_other_half(point: Point, data: bytes, register: bytes | bytearray | memoryview) -> bytes:
    """The register with this point's byte taken from `data`, and the other byte left as it is."""
    return bytes((data[0], register[1]) if point.format.half == "high" else (register[0], data[1]))


@dataclass
class _Hold:
    """The bits of a point that the bench forces."""

    mask: int
    forced: int
    # What the point would be if it were not forced.
    unforced: bytes


class Image:
    """A device's registers as they go on the wire, with two bytes for a coil too.

    A forced point shows its forced value whatever is written.
    """

    def __init__(self, profile: Profile) -> None:
        self._layouts = profile.layouts
        self._has_wide = any(layout.wide for layout in profile.layouts)
        self.tables = [memoryview(bytearray(layout.defaults)) for layout in profile.layouts]
        for layout in profile.layouts:
            if layout.spec.overlaps:
                start = 2 * layout.spec.offset
                shared = self.tables[Table[layout.spec.overlaps.upper()]]
                self.tables[layout.table] = shared[start : start + len(layout.defaults)]
                for point in layout.points:
                    if any(point.default):
                        self._show(point, point.default)
        self.holds: dict[Point, _Hold] = {}

    def read(self, point: Point) -> bytes:
        """The point's whole registers, even if it takes only one byte."""
        return self._window(point, point.table).tobytes()

    def read_unforced(self, point: Point) -> bytes:
        hold = self.holds.get(point)
        return hold.unforced if hold else self.read(point)

    def write(self, point: Point, data: bytes) -> bool:
        """True if a master would now read something else."""
        if hold := self.holds.get(point):
            hold.unforced = data
            data = (int.from_bytes(data) & ~hold.mask | hold.forced).to_bytes(len(data))
        return self._show(point, data)

    def hold(self, point: Point, data: bytes, mask: bytes) -> bool:
        hold = self.holds.setdefault(point, _Hold(0, 0, self.read(point)))
        bits = int.from_bytes(mask)
        hold.mask |= bits
        hold.forced = hold.forced & ~bits | int.from_bytes(data) & bits
        return self.write(point, hold.unforced)

    def release(self, point: Point, mask: bytes) -> bool:
        hold = self.holds[point]
        hold.mask &= ~int.from_bytes(mask)
        hold.forced &= hold.mask
        if not hold.mask:
            del self.holds[point]
        return self.write(point, hold.unforced)

    def _window(self, point: Point, table: Table) -> memoryview:
        start = self._layouts[table].offset(point.address) if self._has_wide else 2 * point.address
        return self.tables[table][start : start + 2 * point.format.words]

    def _show(self, point: Point, data: bytes) -> bool:
        window = self._window(point, point.table)
        if point.format.half:
            data = with_other_half(point, data, window)
        if window == data:
            return False
        window[:] = data
        if point.also_input:
            window = self._window(point, Table.INPUT)
            window[:] = with_other_half(point, data, window) if point.format.half else data
        return True
