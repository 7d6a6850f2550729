"""A transport joined to its bus."""

import dataclasses
from collections.abc import Mapping
from typing import cast

from relaysim.bench.config.plan import PortPlan
from relaysim.bench.running.bus import Bus
from relaysim.bench.running.bus_device import BusDevice
from relaysim.bench.running.device import RunningDevice
from relaysim.bench.traffic.events import Listeners
from relaysim.bench.traffic.monitor import PortMonitor
from relaysim.modbus.framing import MILLISECOND
from relaysim.transport.interface import Transport
from relaysim.transport.network.tcp import TcpTransport
from relaysim.transport.serial.pty import PtyTransport
from relaysim.transport.settings import Parity


class Port:
    def __init__(self, plan: PortPlan, listeners: Listeners) -> None:
        self.plan = plan
        self.monitor = PortMonitor(plan.settings.endpoint, listeners)
        self.bus = Bus(plan.settings, self.monitor)
        self.transport = _transport(plan, self.bus)
        self._is_open = False

    async def open(self) -> None:
        await self.transport.open()
        self.monitor.name = self.transport.name
        self._is_open = True

    async def close(self) -> None:
        if self._is_open:
            self._is_open = False
            await self.transport.close()

    async def try_plan(self, plan: PortPlan) -> None:
        """Put a real port on a reloaded plan's settings. On RelaysimError it serves on under the old ones.

        `set_devices` makes the change final, and `apply_device_settings` takes it back.
        """

    def apply_faults(self) -> None:
        """Stop or start listening as the devices' `refuse` faults ask. Call it when a fault is added or cleared."""

    def set_devices(self, plan: PortPlan, devices: Mapping[str, RunningDevice]) -> None:
        """Take the plan's devices. Those that were here already keep their counters and listen-only mode."""
        self.plan = plan
        self.bus.settings = plan.settings
        present = {bus_device.running: bus_device for bus_device in self.bus.bus_devices}
        wanted = [devices[planned.device] for planned in plan.bus_devices]
        self.bus.bus_devices = [present.get(running) or BusDevice(self.monitor, running) for running in wanted]
        self.apply_device_settings()

    def apply_device_settings(self) -> None:
        """Apply the addresses, delays and port settings that the devices now have."""
        settings, bus_devices = self.plan.settings, self.bus.bus_devices
        for planned, bus_device in zip(self.plan.bus_devices, bus_devices, strict=True):
            is_primary = bus_device.running.plan.primary_port == settings.endpoint
            line = bus_device.running.device.line
            bus_device.unit = line.unit if is_primary else planned.unit
            bus_device.delay = int((line.response_delay_ms if is_primary else planned.response_delay_ms) * MILLISECOND)
            bus_device.mismatch_reason = ""
            if is_primary and settings.kind == "serial":
                if len(bus_devices) == 1:
                    settings = dataclasses.replace(
                        settings, baud=line.baud, parity=cast(Parity, line.parity), stop_bits=line.stop_bits
                    )
                elif (line.baud, line.parity) != (settings.baud, settings.parity):
                    bus_device.mismatch_reason = (
                        f"the device was set to {line.baud} baud and {line.parity} parity, unlike the port"
                    )
        self.bus.set_devices(bus_devices)
        if not self._is_open:
            self.transport.settings = settings
        elif settings != self.transport.settings:
            self.transport.reconfigure(settings)


def _transport(plan: PortPlan, bus: Bus) -> Transport:
    if plan.settings.kind == "serial":
        # Imported here, so that a bench without a real port starts sooner.
        from relaysim.transport.serial.real_port import SerialTransport

        return SerialTransport(plan.settings, bus)
    return PtyTransport(plan.settings, bus) if plan.settings.kind == "pty" else TcpTransport(plan.settings, bus)
