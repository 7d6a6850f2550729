"""Devices on a bus with no line and no event loop: a PDU in, a PDU out, and a clock that moves only when told."""

import functools
from datetime import datetime

from relaysim.behaviours.blueprint import wire
from relaysim.bench.hosted import Hosted
from relaysim.bench.plan import DevicePlan, PortPlan, Seat
from relaysim.bench.port import Port
from relaysim.clock import Clock
from relaysim.device.device import DeviceLine
from relaysim.device.hooks import Session
from relaysim.device.operator import set_value
from relaysim.modbus.framing import Frame
from relaysim.profile.loader import load_profile
from relaysim.transport.settings import PortSettings

# Never opened.
_SETTINGS = PortSettings("tcp", "127.0.0.1:0", "rtu")


@functools.cache
def shipped(name):
    return wire(load_profile(name))


class Rig:
    """The blueprints become units 1, 2 ... There are three masters, of which the last two are on TCP."""

    def __init__(self, *blueprints):
        self.clock = Clock(datetime(2026, 1, 31, 23, 58))
        self.sessions = [Session("line"), Session("tcp", tcp=True), Session("tcp", tcp=True)]
        plans = [
            DevicePlan(f"unit{unit}", blueprint, _SETTINGS.endpoint, DeviceLine(unit))
            for unit, blueprint in enumerate(blueprints, 1)
        ]
        self.hosted = [Hosted(plan, self.clock, None) for plan in plans]
        plan = PortPlan(_SETTINGS, [Seat(each.name, each.line.unit, 0) for each in plans])
        port = Port(plan, [])
        port.host(plan, {hosted.name: hosted for hosted in self.hosted})
        for hosted in self.hosted:
            hosted.device.hooks.on_line_change(port.follow_devices)
        self.bus = port.bus

    def ask(self, pdu, unit=1, master=0):
        """The reply's PDU, or None."""
        reply = self.bus.answer(Frame(unit, pdu), self.sessions[master])
        return reply and reply.pdu

    def set(self, point, value):
        device = self.hosted[0].device
        set_value(device, device.profile.find(point), value)

    def reconnect(self, master):
        old = self.sessions[master]
        self.bus.disconnected(old)
        self.sessions[master] = Session(old.port, old.tcp)
