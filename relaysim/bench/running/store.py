"""The devices' non-volatile memory: which values are kept, and whether they still fit a device."""

import contextlib
import json
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from relaysim.bench.running.state_database import Row
from relaysim.bench.running.state_file import StateFile
from relaysim.device.device import Device
from relaysim.device.forcing import with_any_range
from relaysim.errors import NotFoundError
from relaysim.log import log
from relaysim.pacing import Steps
from relaysim.profile import limits
from relaysim.profile.point import Point


class Store:
    """Keeps the values of points over a restart, by device and point name."""

    def __init__(self, folder: Path) -> None:
        self.file = StateFile(folder)
        # How often each device has saved, so that a reload can tell if it missed a write.
        self.saves: Counter[str] = Counter()

    def restore(self, device: Device) -> Steps[list[Point]]:
        """Give the device the stored values that fit it, and return their points. The others stay in the store."""
        found: dict[Point, Row] = {}
        unused: dict[Row, Exception] = {}
        # A copy, as the device that this one replaces may store more between two steps.
        for row in list(self.file.rows.get(device.name, {}).values()):
            yield
            try:
                found[_point_for(device, row)] = row
            except (NotFoundError, ValueError) as error:
                unused[row] = error
        with device.batch(store=False):
            for point in sorted(found, key=limits.dependency_depth):
                yield
                try:
                    device.put(point, _registers_for(device, point, found[point]))
                except (ValueError, TypeError) as error:
                    unused[found.pop(point)] = error
        if unused:
            reasons = [f"{row.point} = {row.value} ({str(error).partition(';')[0]})" for row, error in unused.items()]
            shown = ", ".join(reasons[:20]) + (f" and {len(unused) - 20} more" if len(unused) > 20 else "")
            log.warning("stored values do not fit the profile; they are kept, unused", device=device.name, values=shown)
        if found:
            log.info("restored stored values", device=device.name, count=len(found))
        return list(found)

    def save(self, device: Device, points: Iterable[Point], *, forget_others: bool = False) -> None:
        self.saves[device.name] += 1
        self.file.change(device.name, [_row(device, point) for point in points], forget=forget_others)

    @contextlib.contextmanager
    def overriding(self, device: Device) -> Iterator[None]:
        """Undo what happens to stored points inside, since their stored values would override it at a restart."""
        points = map(device.profile.points.get, self.file.rows.get(device.name, ()))
        before = {point: device.image.read_unforced(point) for point in points if point}
        yield
        with device.batch(store=False):
            for point, data in before.items():
                if device.image.read_unforced(point) != data:
                    device.put(point, data)


def _row(device: Device, point: Point) -> Row:
    data, scaled = device.image.read_unforced(point), device.resolve(point)
    value = scaled.to_value(point.format.decode(data))
    # The same text as JSON's, but much quicker for the thousands of cells that a range may set.
    return Row(point.name, str(value) if type(value) is int else json.dumps(value), point.unit, scaled.encoding, data)


def _point_for(device: Device, row: Row) -> Point:
    point = device.profile.find(row.point)
    if not isinstance(point, Point) or point.name != row.point:
        raise ValueError("the register is now part of a named point")
    if not point.stored and point not in device.modelled:
        raise ValueError("the point is not a setting")
    if row.unit and point.unit and row.unit != point.unit:
        raise ValueError(f"it was in {row.unit} and is now in {point.unit}")
    return point


def _registers_for(device: Device, point: Point, row: Row) -> bytes:
    # A device keeps a value when the setting that chooses its range changes, so any of its ranges will do.
    point, data = point.resolve(with_any_range(device, point)), row.registers
    if row.encoding != point.encoding or not isinstance(data, bytes) or len(data) != 2 * point.words:
        data = point.format.encode(point.parse(json.loads(row.value, parse_constant=str)))
    if data != point.default:
        limits.require_allowed(point, point.format.decode(data))
    return data
