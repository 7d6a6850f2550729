"""The bench's hand on a device: it passes by access rights, and can force what the model works out."""

from relaysim.device.device import Device
from relaysim.device.hooks import Write
from relaysim.errors import RelaysimError
from relaysim.modbus.pdu import Refusal
from relaysim.profile.formats import Raw
from relaysim.profile.point import Bit, Point, PointOrBit, point_of


def current_raw(device: Device, target: PointOrBit) -> Raw:
    point = point_of(target)
    device.refresh(point.table, point.address, point.words)
    return device.raw(target)


def parse_value(device: Device, target: PointOrBit, written: object) -> Raw:
    try:
        raw = target.parse(written)
        if isinstance(target, Point):
            target.require_allowed(raw, device.spans_now(target))
    except ValueError as error:
        raise RelaysimError(f"{target.name}: {error}") from None
    return raw


def set_value(device: Device, target: PointOrBit, written: object) -> None:
    set_raw(device, target, parse_value(device, target, written))


def set_raw(device: Device, target: PointOrBit, raw: Raw) -> None:
    """Drive a model's input, hold any other modelled point, and write the rest as a master would."""
    point = point_of(target)
    if isinstance(target, Bit):
        raw = int(current_raw(device, point)) & ~(1 << target.index) | int(raw) << target.index
    write = Write(point, point.format.encode(raw))
    try:
        with device.batch():
            if point in device.hooks.inputs:
                device.hooks.inputs[point](write)
            elif point in device.modelled:
                device.note_change(point, device.image.hold(point, write.data, mask_of(target)))
            else:
                for guard in device.hooks.guards.get(point, ()):
                    guard(write)
                device.commit(write)
    except Refusal as refusal:
        raise RelaysimError(f"{target.name}: {refusal.reason}") from None


def release(device: Device, target: PointOrBit | None = None) -> list[Point]:
    """Hand one held point, or all, back to the model."""
    targets = list(device.image.holds) if target is None else [target]
    held = [each for each in targets if point_of(each) in device.image.holds]
    with device.batch():
        for each in held:
            device.note_change(point_of(each), device.image.release(point_of(each), mask_of(each)))
    return [point_of(each) for each in held]


def mask_of(target: PointOrBit) -> bytes:
    if isinstance(target, Bit):
        return target.point.format.encode(1 << target.index)
    return b"\xff\xff" * target.words
