"""What devices do by themselves. These names are the public interface for writing a behaviour."""

from relaysim.behaviours.base import Behaviour, Driven, DrivenPoint, PointRef, Ref, Wiring
from relaysim.device.device import Device
from relaysim.device.hooks import Read, Session, Write
from relaysim.files.fields import Flag, Integer, Number, Text
from relaysim.modbus.pdu import Code, Refusal

__all__ = [
    "Behaviour",
    "Code",
    "Device",
    "Driven",
    "DrivenPoint",
    "Flag",
    "Integer",
    "Number",
    "PointRef",
    "Read",
    "Ref",
    "Refusal",
    "Session",
    "Text",
    "Wiring",
    "Write",
]
