"""Sets points from the bench, which bypasses access rights and can force what the model calculates."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping

from relaysim.device.device import Device
from relaysim.device.hooks import Write
from relaysim.errors import RelaysimError
from relaysim.modbus.pdu import Refusal
from relaysim.profile import limits
from relaysim.profile.formats import Raw
from relaysim.profile.point import Bit, Point, PointOrBit, point_of

# Gives the raw value of a setting on which a range or a scale depends, or None if any value is possible.
Settings = Callable[[Point], Raw | None]

_MANY_VALUES = 50


def current_raw(device: Device, target: PointOrBit) -> Raw:
    point = point_of(target)
    device.refresh(point.table, point.address, point.size)
    return device.raw(target)


def parse_value(target: PointOrBit, written: object, settings: Settings) -> Raw:
    """Raises ValueError unless the value is allowed under these settings."""
    if isinstance(target, Bit):
        return target.parse(written)
    point = target.resolve(settings)
    raw = point.parse(written)
    limits.require_allowed(point, raw)
    return raw


def with_any_range(device: Device, point: Point) -> Settings:
    """The device's settings, but for the one that chooses the point's range, which may yet change."""
    return lambda setting: None if setting is point.range_by else device.raw(setting)


def set_value(device: Device, target: PointOrBit, written: object) -> None:
    try:
        raw = parse_value(target, written, device.raw)
    except ValueError as error:
        raise RelaysimError(f"{target.name}: {error}") from None
    set_raw(device, {target: raw})


def set_raw(
    device: Device,
    values: Mapping[PointOrBit, Raw],
    before: Callable[[], object] = lambda: None,
    after: Callable[[], object] = lambda: None,
) -> None:
    """Drive the model's inputs, force its other points, and write the rest as a master would, all as one event.

    Every value is checked before the first is set. `before` and `after` are then called as part of the event.
    """
    cells, values = _split_off_cells(device, values)
    writes = _whole_writes(device, values)
    # The device follows a new range or scale first, or it might clamp the values that rely on it to the old one.
    settings = {setting for write, _ in writes for setting in write.point.depends_on}
    early, late = ([each for each in writes if (each[0].point in settings) is first] for first in (True, False))
    done: list[str] = []
    try:
        for write, _ in writes:
            if write.point not in device.hooks.inputs and write.point not in device.modelled:
                for guard in device.hooks.guards.get(write.point, ()):
                    guard(write)
        if checked := [write for write, _ in writes if write.point in device.hooks.input_checks]:
            with _previewing(device, writes):
                for write in checked:
                    device.hooks.input_checks[write.point](_as_input(device, write))
        for stage in [early, late] if early else [late]:
            with device.batch():
                if not done:
                    before()
                for write, mask in stage:
                    _apply(device, write, mask)
                    done.append(write.point.name)
                if stage is late:
                    for cell, raw in cells.items():
                        device.put(cell, cell.format.encode(raw), store=cell.stored)
                    after()
    except Refusal as refusal:
        partly = f" (already set: {', '.join(done)})" if done else ""
        raise RelaysimError(f"{write.point.name}: {refusal.reason}{partly}") from None


def _split_off_cells(
    device: Device, values: Mapping[PointOrBit, Raw]
) -> tuple[dict[Point, Raw], Mapping[PointOrBit, Raw]]:
    """Cells of plain memory that no behaviour handles, and the other values. A range may name thousands of cells."""
    hooks, named = device.hooks, device.profile.points
    if len(values) < _MANY_VALUES or None in hooks.writes:
        return {}, values
    handled = {*hooks.writes, *hooks.guards, *hooks.inputs, *device.modelled}
    handled.update(target.point for target in values if isinstance(target, Bit))
    cells = {p: raw for p, raw in values.items() if isinstance(p, Point) and p.name not in named and p not in handled}
    return cells, {target: raw for target, raw in values.items() if target not in cells}


@contextlib.contextmanager
def _previewing(device: Device, writes: Iterable[tuple[Write, bytes]]) -> Iterator[None]:
    """Inside, the settings among these writes have their new values. No behaviour is told."""
    before: dict[Point, bytes] = {}
    for write, _ in writes:
        if not (write.point.command or write.point in device.hooks.inputs):
            before[write.point] = device.image.read_unforced(write.point)
            device.image.write(write.point, write.data)
    try:
        yield
    finally:
        for point, data in reversed(before.items()):
            device.image.write(point, data)


def _as_input(device: Device, write: Write) -> Write:
    return Write(write.point, write.data, None, device.scaled.get(write.point))


def _apply(device: Device, write: Write, mask: bytes) -> None:
    if write.point in device.hooks.inputs:
        device.hooks.inputs[write.point](_as_input(device, write))
    elif write.point in device.modelled:
        hold(device, write.point, write.data, mask)
    else:
        device.commit(write)


def hold(device: Device, point: Point, data: bytes, mask: bytes) -> None:
    device.note_change(point, device.image.hold(point, data, mask))


def release(device: Device, targets: Iterable[PointOrBit] | None = None) -> list[Point]:
    """Hand these forced points, or all, back to the model."""
    released = []
    with device.batch():
        for target in list(device.image.holds) if targets is None else targets:
            if (point := point_of(target)) in device.image.holds:
                device.note_change(point, device.image.release(point, mask_of(target)))
                released.append(point)
    return released


def mask_of(target: PointOrBit) -> bytes:
    if isinstance(target, Bit):
        return target.point.format.encode(1 << target.index)
    return target.format.mask


def _whole_writes(device: Device, values: Mapping[PointOrBit, Raw]) -> list[tuple[Write, bytes]]:
    """One write for each point, with the mask of the bits that were given, in the order in which to make them."""
    whole: dict[Point, Raw] = {target: raw for target, raw in values.items() if isinstance(target, Point)}
    masks: dict[Point, int] = {}
    for target, raw in values.items():
        point = point_of(target)
        masks[point] = masks.get(point, 0) | int.from_bytes(mask_of(target))
        if isinstance(target, Bit):
            if point not in whole:
                whole[point] = current_raw(device, point)
                if point not in device.modelled:
                    whole[point] = point.format.decode(device.image.read_unforced(point))
            whole[point] = target.applied_to(whole[point], raw)
    for target in values:
        if isinstance(target, Bit):
            try:
                point = target.point.resolve(lambda setting: whole.get(setting, device.raw(setting)))
                limits.require_allowed(point, whole[target.point])
            except ValueError as error:
                raise RelaysimError(f"{target.name}: with this bit, {error}") from None
    # An input with a check goes last, so that it meets the settings under which it was checked. One without can refuse
    # only as it is set, and n/a is what inputs refuse, so that goes before anything has changed.
    checks = device.hooks.input_checks
    order = sorted(masks, key=lambda p: (p in checks, whole[p] == whole[p], limits.dependency_depth(p)))
    return [(Write(p, p.format.encode(whole[p])), masks[p].to_bytes(2 * p.words)) for p in order]
