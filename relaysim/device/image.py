"""A device's tables as bytes: a read is a slice, and encoding is paid for on change."""

from dataclasses import dataclass

from relaysim.modbus.tables import Table
from relaysim.profile.model import Profile
from relaysim.profile.point import Point


@dataclass
class _Hold:
    mask: int
    forced: int
    # What the point would be without the hold.
    unforced: bytes


class Image:
    """Two bytes an address, bits too. Held points show their forced value whatever is written."""

    def __init__(self, profile: Profile) -> None:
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
        start = 2 * point.address
        return self.tables[point.table][start : start + 2 * point.format.words].tobytes()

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

    def _show(self, point: Point, data: bytes) -> bool:
        start = 2 * point.address
        window = self.tables[point.table][start : start + len(data)]
        if window == data:
            return False
        window[:] = data
        return True
