"""A transport joined to its bus."""

import dataclasses
from collections.abc import Mapping
from typing import cast

from relaysim.bench.bus import Bus
from relaysim.bench.hosted import Hosted
from relaysim.bench.plan import PortPlan
from relaysim.bench.station import Station
from relaysim.bench.traffic import Listeners
from relaysim.modbus.framing import MILLISECOND
from relaysim.transport.interface import Transport
from relaysim.transport.pty import PtyPort
from relaysim.transport.settings import Parity
from relaysim.transport.tcp import TcpPort


class Port:
    def __init__(self, plan: PortPlan, listeners: Listeners) -> None:
        self.plan = plan
        self.bus = Bus(plan.settings, listeners)
        self.transport = _transport(plan, self.bus)
        self._is_open = False

    async def open(self) -> None:
        await self.transport.open()
        self.bus.name = self.transport.name
        self._is_open = True

    async def close(self) -> None:
        if self._is_open:
            self._is_open = False
            await self.transport.close()

    def host(self, plan: PortPlan, devices: Mapping[str, Hosted]) -> None:
        """Seat the plan's devices. Those that were here already keep their counters and listen-only mode."""
        self.plan = plan
        self.bus.settings = plan.settings
        present = {station.hosted: station for station in self.bus.stations}
        wanted = [devices[seat.device] for seat in plan.seats]
        self.bus.stations = [present.get(hosted) or Station(self.bus, hosted) for hosted in wanted]
        self.follow_devices()

    def follow_devices(self) -> None:
        """Apply the addresses, delays and port settings that the devices now have."""
        settings, stations = self.plan.settings, self.bus.stations
        for seat, station in zip(self.plan.seats, stations, strict=True):
            is_home = station.hosted.plan.home == settings.endpoint
            line = station.hosted.device.line
            station.unit = line.unit if is_home else seat.unit
            station.delay = int((line.response_delay_ms if is_home else seat.response_delay_ms) * MILLISECOND)
            station.deaf = ""
            if is_home and settings.kind == "serial":
                if len(stations) == 1:
                    settings = dataclasses.replace(
                        settings, baud=line.baud, parity=cast(Parity, line.parity), stop_bits=line.stop_bits
                    )
                elif (line.baud, line.parity) != (settings.baud, settings.parity):
                    station.deaf = f"the device was set to {line.baud} baud and {line.parity} parity, unlike the port"
        self.bus.seat(stations)
        if not self._is_open:
            self.transport.settings = settings
        elif settings != self.transport.settings:
            self.transport.reconfigure(settings)


def _transport(plan: PortPlan, bus: Bus) -> Transport:
    if plan.settings.kind == "serial":
        # Imported here, so that a bench without a real port starts sooner.
        from relaysim.transport.serial import SerialPort

        return SerialPort(plan.settings, bus)
    return PtyPort(plan.settings, bus) if plan.settings.kind == "pty" else TcpPort(plan.settings, bus)
