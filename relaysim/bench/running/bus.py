"""The devices behind one port: who a frame is for, and what becomes of it."""

import time
from collections import Counter
from collections.abc import Sequence
from functools import partial

from relaysim.bench.running.bus_device import BusDevice
from relaysim.bench.running.device import RunningDevice
from relaysim.bench.running.repeated_read import repeated_read
from relaysim.bench.stimulus.faults import Fault
from relaysim.bench.traffic.monitor import PortMonitor
from relaysim.device.hooks import Session
from relaysim.modbus.framing import Drop, Frame
from relaysim.modbus.pdu import BROADCAST, EXCEPTION_FLAG, Refusal
from relaysim.modbus.tables import Table
from relaysim.transport.interface import RepeatedRead, Reply
from relaysim.transport.settings import PortSettings

_DIRECT_UNITS = (0, 255)
_GATEWAY_TARGET_FAILED = 0x0B
# On a shared line other units are polled all day, so each is mentioned only this often.
_OTHER_UNIT_SECONDS = 600


class Bus:
    """Gives each frame to the device that has its unit id, or to all of them if it is a broadcast."""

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
        is_direct = self.settings.framing == "mbap" and not self.settings.gateway
        numbered = [each for each in bus_devices if not each.any_unit and (each.unit != BROADCAST or each.takes_unit_0)]
        # Emptied as well as replaced, which ends the repeated reads that hold it.
        self._by_unit.clear()
        self._by_unit = {}
        for each in bus_devices:
            if each.any_unit:
                self._by_unit = dict.fromkeys(range(0 if is_direct else 1, 256), each)
        if is_direct and len(bus_devices) == 1:
            self._by_unit |= dict.fromkeys(_DIRECT_UNITS, bus_devices[0])
        self._by_unit |= {each.unit: each for each in numbered}
        units = sorted(each.unit for each in numbered)
        self._clashes = {unit for unit, count in Counter(units).items() if count > 1}
        self._units_here = ", ".join(map(str, units[:8])) + (" ..." if len(units) > 8 else "")

    def refuse_faults(self) -> list[Fault]:
        """The `refuse` faults of the devices here, any of which acts on the whole port."""
        faults = (fault for each in self.bus_devices for fault in each.running.faults)
        return [fault for fault in faults if fault.spec.kind == "refuse"]

    def bus_device_of(self, running: RunningDevice) -> BusDevice | None:
        return next((bus_device for bus_device in self.bus_devices if bus_device.running is running), None)

    def answer(self, frame: Frame, session: Session) -> Reply | None:
        self.monitor.tally.good_frames += 1
        bus_device = self._by_unit.get(frame.unit)
        if bus_device is None and frame.unit != BROADCAST:
            return self._for_another(frame)
        if frame.pdu[0] & EXCEPTION_FLAG:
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

    def repeated_read(self, frame: Frame) -> RepeatedRead | None:
        return None if frame.unit in self._clashes else repeated_read(self._by_unit, frame.unit, frame.pdu)

    def dropped(self, drop: Drop) -> None:
        self.monitor.dropped(drop)

    def is_wide(self, unit: int, address: int) -> bool:
        addressed = [self._by_unit[unit]] if unit in self._by_unit else self.bus_devices if unit == BROADCAST else ()
        return any(each.running.device.profile.layouts[Table.HOLDING].width(address) == 4 for each in addressed)

    def too_soon(self) -> None:
        self.monitor.frames_too_soon += 1

    def warn(self, cause: str, text: str) -> None:
        self.monitor.warn(cause, text)

    def accepts_connection(self) -> bool:
        if fault := next((fault for fault in self.refuse_faults() if fault.triggers_now()), None):
            self.dropped(Drop("injected", f"fault {fault.id} refused a connection"))
        return fault is None

    def disconnected(self, session: Session) -> None:
        for bus_device in self.bus_devices:
            device = bus_device.running.device
            for callback in device.hooks.disconnects:
                device.run_together([partial(callback, session)])

    def _for_another(self, frame: Frame) -> Reply | None:
        self.monitor.absent_units[frame.unit] += 1
        now = time.monotonic()
        quiet = now < self._mentioned.get(frame.unit, now)
        if not quiet:
            self._mentioned[frame.unit] = now + _OTHER_UNIT_SECONDS
        reason = f"no device here has unit {frame.unit}; this port has {self._units_here or 'none'}"
        if not self.settings.gateway or frame.pdu[0] & EXCEPTION_FLAG:
            self.monitor.ignore(frame, "other-unit", reason, quiet=quiet)
            return None
        refusal = Refusal(_GATEWAY_TARGET_FAILED, "other-unit", reason)
        self.monitor.refuse(frame, refusal, quiet)
        return Reply(frame.unit, refusal.reply_to(frame.pdu[0]))
