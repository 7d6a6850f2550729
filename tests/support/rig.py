"""Devices on a bus with no line and no event loop: a PDU in, a PDU out, and a clock that moves only when told."""

from datetime import datetime

from relaysim.bench.config.plan import BusDevicePlan, DevicePlan, PortPlan
from relaysim.bench.running.device import start_device
from relaysim.bench.running.port import Port
from relaysim.clock import Clock, Timer
from relaysim.device.device import DeviceLine
from relaysim.device.forcing import set_value
from relaysim.device.hooks import Session
from relaysim.embedded import _device_type
from relaysim.modbus.framing import Frame
from relaysim.pacing import at_once
from relaysim.profile.loading.loader import locate_profile
from relaysim.transport.settings import PortSettings

# Never opened.
_SETTINGS = PortSettings("tcp", "127.0.0.1:0", "rtu")


def shipped(profile):
    """The device type of a name or a path, from the cache that `Bench` keeps, as reading it is most of a test."""
    return _device_type(locate_profile(str(profile)))


class Rig:
    """The device types become units 1, 2 ... There are three masters, of which the last two are on TCP."""

    def __init__(self, *device_types):
        self.clock = Clock(datetime(2026, 1, 31, 23, 58))
        self.sessions = [Session("line"), Session("tcp", tcp=True), Session("tcp", tcp=True)]
        plans = [
            DevicePlan(f"unit{unit}", device_type, _SETTINGS.endpoint, DeviceLine(unit))
            for unit, device_type in enumerate(device_types, 1)
        ]
        self.running = [at_once(start_device(plan, self.clock)) for plan in plans]
        plan = PortPlan(_SETTINGS, [BusDevicePlan(each.name, each.line.unit, 0) for each in plans])
        port = Port(plan, [])
        port.set_devices(plan, {running.name: running for running in self.running})
        for running in self.running:
            running.device.hooks.on_line_change(port.apply_device_settings)
        self.bus = port.bus

    def ask(self, pdu, unit=1, master=0):
        """The reply's PDU, or None."""
        reply = self.bus.answer(Frame(unit, pdu), self.sessions[master])
        return reply and reply.pdu

    def set(self, point, value):
        device = self.running[0].device
        set_value(device, device.profile.find(point), value)

    def reconnect(self, master):
        old = self.sessions[master]
        self.bus.disconnected(old)
        self.sessions[master] = Session(old.port, old.tcp)


class CountingClock(Clock):
    """Counts the timers that are started on it."""

    scheduled = 0

    def schedule(self, timer: Timer, seconds: float) -> None:
        self.scheduled += 1
        super().schedule(timer, seconds)

    def timers_in(self, seconds: float) -> int:
        self.scheduled = 0
        self.advance(seconds)
        return self.scheduled
