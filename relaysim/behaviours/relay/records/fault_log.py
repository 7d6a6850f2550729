"""Fault records, packed into the banks of one point so that they can be stored and shared between behaviours."""

import struct
from typing import Annotated, NamedTuple

from pydantic import AfterValidator

from relaysim.behaviours.point_kinds import BankedPoint
from relaysim.device.device import Device
from relaysim.profile.formats import format_named
from relaysim.profile.point import Point

CURRENTS = 5
# What made a record. Stored records hold these numbers.
TRIGGER, TRIP, BREAKER_FAILURE = range(3)
_HIGHEST_NUMBER = 255
_RECORD = struct.Struct(f">BBHIB?Iff{CURRENTS}f")


class RecordedFault(NamedTuple):
    """One fault record. The two durations are in seconds, and NaN until they are known."""

    number: int
    group: int
    day: int
    milliseconds: int
    event: int
    picked_up: bool
    targets: int
    clearing_time: float
    operate_time: float
    currents: tuple[float, ...]


def _fits_a_record(point: Point) -> Point:
    if 2 * point.words < _RECORD.size:
        raise ValueError(f"{point.name} is too small for a fault record; make it a block({_RECORD.size // 2})")
    return point


LogPoint = Annotated[BankedPoint, AfterValidator(_fits_a_record)]


def read_faults(device: Device, log: Point) -> list[RecordedFault]:
    """The latest first."""
    records = (_RECORD.unpack_from(device.image.read(bank)) for bank in log.banks)
    return [RecordedFault._make((*fields[:-CURRENTS], fields[-CURRENTS:])) for fields in records if fields[0]]


def find_fault(device: Device, log: Point, number: int) -> RecordedFault | None:
    return next((fault for fault in read_faults(device, log) if fault.number == number), None)


def next_number(device: Device, log: Point) -> int:
    faults = read_faults(device, log)
    return faults[0].number % _HIGHEST_NUMBER + 1 if faults else 1


def write_faults(device: Device, log: Point, faults: list[RecordedFault], stored: int) -> None:
    """Those that do not fit are forgotten, and the first `stored` outlive a restart."""
    for index, (bank, fault) in enumerate(zip(log.banks, faults, strict=False)):
        device.put(bank, _packed(fault), store=index < stored)


def _packed(fault: RecordedFault) -> bytes:
    """The points that feed a record may be wider than its fields."""
    fitted = fault._replace(
        group=fault.group & 0xFF,
        day=fault.day & 0xFFFF,
        milliseconds=fault.milliseconds & 0xFFFFFFFF,
        targets=fault.targets & 0xFFFFFFFF,
    )
    return _RECORD.pack(*fitted[:-1], *map(format_named("float").nearest, fault.currents))
