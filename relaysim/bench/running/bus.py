"""The devices behind one port: who a frame is for, and what becomes of it."""

import time
from collections import Counter
from collections.abc import Sequence
from functools import partial

from relaysim.bench.running.bus_device import BusDevice
from relaysim.bench.running.device import RunningDevice
from relaysim.bench.traffic.monitor import PortMonitor
from relaysim.device.hooks import Session
from relaysim.modbus.framing import Drop, Frame
from relaysim.modbus.pdu import BROADCAST, EXCEPTION_FLAG
from relaysim.transport.interface import Reply
from relaysim.transport.settings import PortSettings

_DIRECT_UNITS = (0, 255)
# On a shared line other units are polled all day, so each is mentioned only this often.
_OTHER_UNIT_SECONDS = 600


class Bus:
    def __init__(self, settings: PortSettings, monitor: PortMonitor) -> None:
        self.settings = settings
        self.monitor = monitor
        self.bus_devices: Sequence[BusDevice] = ()
        self._by_unit: dict[int, BusDevice] = {}
        self._clashes: set[int] = set()
        self._units_here = ""
        self._mentioned: dict[int, float] = {}

    def set_devices(self, bus_devices: Sequence[BusDevice]) -> None:
        """Index the devices by unit id. Call it again when an address changes."""
        self.bus_devices = bus_devices
        self._by_unit = {bus_device.unit: bus_device for bus_device in bus_devices if bus_device.unit != BROADCAST}
        units = sorted(bus_device.unit for bus_device in bus_devices)
        self._clashes = {unit for unit, count in Counter(units).items() if count > 1 and unit}
        self._units_here = ", ".join(map(str, units[:8])) + (" ..." if len(units) > 8 else "")
        if self.settings.framing == "mbap" and len(bus_devices) == 1:
            self._by_unit |= dict.fromkeys(_DIRECT_UNITS, bus_devices[0])

    def bus_device_of(self, running: RunningDevice) -> BusDevice | None:
        return next((bus_device for bus_device in self.bus_devices if bus_device.running is running), None)

    def answer(self, frame: Frame, session: Session) -> Reply | None:
        self.monitor.tally.good_frames += 1
        bus_device = self._by_unit.get(frame.unit)
        if bus_device is None and frame.unit != BROADCAST:
            self._for_another(frame)
        elif frame.pdu[0] & EXCEPTION_FLAG:
            self.monitor.ignore(
                frame, "exception-frame", "this is an exception reply, not a query; is a device or an echo on the line?"
            )
        elif bus_device is None:
            for each in self.bus_devices:
                each.answer(frame, session, broadcast=True)
        elif frame.unit in self._clashes:
            twins = [each for each in self.bus_devices if each.unit == frame.unit]
            for each in twins:
                each.answer(frame, session)
            names = " and ".join(each.running.name for each in twins)
            self.monitor.ignore(
                frame, "collision", f"{names} have the same address, so their replies collide; reset one"
            )
        else:
            return bus_device.answer(frame, session)
        return None

    def dropped(self, drop: Drop) -> None:
        self.monitor.dropped(drop)

    def too_soon(self) -> None:
        self.monitor.frames_too_soon += 1

    def disconnected(self, session: Session) -> None:
        for bus_device in self.bus_devices:
            device = bus_device.running.device
            for callback in device.hooks.disconnects:
                device.run_together([partial(callback, session)])

    def _for_another(self, frame: Frame) -> None:
        self.monitor.absent_units[frame.unit] += 1
        now = time.monotonic()
        quiet = now < self._mentioned.get(frame.unit, now)
        if not quiet:
            self._mentioned[frame.unit] = now + _OTHER_UNIT_SECONDS
        reason = f"no device here has unit {frame.unit}; this port has {self._units_here or 'none'}"
        self.monitor.ignore(frame, "other-unit", reason, quiet=quiet)
