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
from relaysim.modbus.pdu import BROADCAST
from relaysim.transport.interface import Transport
from relaysim.transport.settings import Parity


class Port:
    """One running port: its transport, the devices on it, and its counters."""

    def __init__(self, plan: PortPlan, listeners: Listeners) -> None:
        self.plan = plan
        self.monitor = PortMonitor(plan.settings.name, listeners)
        self.bus = Bus(plan.settings, self.monitor)
        self.transport = _transport(plan, self.bus)
        self._is_open = False

    async def open(self) -> None:
        await self.transport.open()
        self.monitor.name = self.transport.name
        self._is_open = True
        self.apply_faults()

    async def close(self) -> None:
        if self._is_open:
            self._is_open = False
            await self.transport.close()

    async def try_plan(self, plan: PortPlan) -> None:
        """Put a real port on a reloaded plan's settings. On RelaysimError it serves on under the old ones.

        `set_devices` makes the change final, and `apply_device_settings` takes it back.
        """
        old = vars(self.plan.settings)
        # What the file leaves unchanged stays as it is, since a master may have set the device's own parity.
        if changes := {key: value for key, value in vars(plan.settings).items() if value != old[key]}:
            await self.transport.try_settings(dataclasses.replace(self.transport.settings, **changes))

    def apply_faults(self) -> None:
        """Stop or start listening as the devices' `refuse` faults ask. Call it when a fault is added or cleared."""
        if self._is_open:
            self.transport.refuse_connections(
                max((fault.refuses_all_for for fault in self.bus.refuse_faults()), default=0)
            )

    def set_devices(self, plan: PortPlan, devices: Mapping[str, RunningDevice]) -> None:
        """Take the plan's devices. Those that were here already keep their counters and listen-only mode."""
        self.plan = plan
        self.bus.settings = plan.settings
        present = {bus_device.running: bus_device for bus_device in self.bus.bus_devices}
        wanted = [devices[planned.device] for planned in plan.bus_devices]
        self.bus.bus_devices = [present.get(running) or BusDevice(self.monitor, running) for running in wanted]
        self.apply_device_settings()
        self.apply_faults()

    def apply_device_settings(self) -> None:
        """Apply the addresses, delays and port settings that the devices now have."""
        settings, bus_devices = self.plan.settings, self.bus.bus_devices
        for planned, bus_device in zip(self.plan.bus_devices, bus_devices, strict=True):
            is_primary = bus_device.running.plan.primary_port == settings.name
            line = bus_device.running.device.line
            bus_device.unit = line.unit if is_primary and planned.is_serial_address else planned.unit
            bus_device.any_unit = planned.any_unit
            bus_device.takes_unit_0 = planned.unit == BROADCAST
            bus_device.has_connections = settings.has_connections
            bus_device.delay = int((line.response_delay_ms if is_primary else planned.response_delay_ms) * MILLISECOND)
            bus_device.mismatch_reason = ""
            if is_primary and settings.kind in ("serial", "rfc2217"):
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
            # The master was compared with the old settings.
            self.monitor.warn("master-settings", "")
            self.transport.reconfigure(settings)


def _transport(plan: PortPlan, bus: Bus) -> Transport:
    # Each kind is imported here, so that a bench without it starts sooner.
    settings = plan.settings
    if settings.kind == "serial":
        from relaysim.transport.serial.real_port import SerialTransport

        return SerialTransport(settings, bus)
    if settings.kind == "rfc2217":
        from relaysim.transport.network.rfc2217 import Rfc2217Transport

        return Rfc2217Transport(settings, bus)
    if settings.kind == "udp":
        from relaysim.transport.network.udp import UdpTransport

        return UdpTransport(settings, bus)
    if settings.kind == "pty":
        from relaysim.transport.serial.pty import PtyTransport

        return PtyTransport(settings, bus)
    from relaysim.transport.network.server import ServerTransport
    from relaysim.transport.network.tcp import TcpConnection

    return ServerTransport(settings, bus, TcpConnection)
