"""The running bench, and the change from one plan to the next."""

import asyncio
import os
import time
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from relaysim.bench.config.plan import BenchPlan, DevicePlan
from relaysim.bench.pacing import paced
from relaysim.bench.running.device import RunningDevice
from relaysim.bench.running.port import Port
from relaysim.bench.traffic.events import Listeners
from relaysim.clock import Clock, RunningClock
from relaysim.errors import NotFoundError, RelaysimError, quote, suggest
from relaysim.files.scalars import to_key
from relaysim.log import log
from relaysim.transport.settings import PortSettings, parse_address

if TYPE_CHECKING:
    from relaysim.bench.running.store import Store


class RunningBench:
    def __init__(self, clock: Clock | None = None) -> None:
        self.clock = clock or RunningClock()
        self.started = time.time()
        self.ports: dict[tuple[str, str], Port] = {}
        self.devices: dict[str, RunningDevice] = {}
        self.listeners: Listeners = []
        self.time_scale = 1.0
        self._store: Store | None = None
        self._changing = asyncio.Lock()

    async def apply(self, plan: BenchPlan) -> None:
        """Become the plan, keeping what it leaves unchanged. On RelaysimError nothing has changed."""
        async with self._changing:
            store = self._store
            if plan.state_dir != (store.path.parent if store else None):
                store = await asyncio.to_thread(_open_store, plan.state_dir) if plan.state_dir else None
            saves = store.saves.copy() if store else {}
            devices: dict[str, RunningDevice] = {}
            try:
                async for name, wanted in paced(plan.devices.items()):
                    kept = self.devices.get(name)
                    devices[name] = kept if kept and kept.plan.same_device(wanted) else self._build(wanted, store)
                ports = await self._open_ports(plan, devices)
            except BaseException:
                for running in devices.values():
                    if running is not self.devices.get(running.name):
                        running.close()
                if store and store is not self._store:
                    store.close()
                raise
            for name, running in devices.items():
                # A kept device has not seen a new store. One being replaced went on answering, and may have saved.
                is_kept = running is self.devices.get(name)
                if store and (store is not self._store if is_kept else store.saves[name] != saves.get(name, 0)):
                    store.restore(running.device)
            await self._switch(plan, devices, ports, store)

    async def reset(self, running: RunningDevice) -> None:
        """Forget a device's stored settings, and start it anew from the bench file."""
        async with self._changing:
            running = self.devices.get(running.name, running)
            if self._store:
                self._store.forget(running.name)
            self.devices = self.devices | {running.name: self._build(running.plan, self._store)}
            running.close()
            for port in self.ports.values():
                if port.bus.bus_device_of(running):
                    port.set_devices(port.plan, self.devices)
            log.info("device reset to its defaults", device=running.name)

    def find(self, written: str) -> RunningDevice:
        """A device by name or, where only one fits, by its profile's name or its unit id."""
        if running := self.devices.get(written):
            return running
        key, everyone = to_key(written), list(self.devices.values())
        bus_devices = [bus_device for port in self.ports.values() for bus_device in port.bus.bus_devices]
        for matches in (
            {each for each in everyone if to_key(each.name) == key},
            {each for each in everyone if to_key(each.device.profile.name) == key},
            {bus_device.running for bus_device in bus_devices if str(bus_device.unit) == key},
        ):
            if len(matches) == 1:
                return matches.pop()
        fix = suggest(written, self.devices, "`relaysim status` lists them")
        raise NotFoundError(f"there is no device {quote(written)}; {fix}")

    async def close(self) -> None:
        async with self._changing:
            for port in self.ports.values():
                await port.close()
            for running in self.devices.values():
                running.close()
            self.clock.close()
            if self._store:
                self._store.close()

    def _build(self, plan: DevicePlan, store: "Store | None") -> RunningDevice:
        running = RunningDevice(plan, self.clock, store)
        device = running.device
        device.saver = store.save if store else None
        device.hooks.on_line_change(partial(self._line_changed, running))
        if device.line.unit != plan.line.unit:
            reason = (
                f"its address setting overrides the bench's {plan.line.unit}; `relaysim reset` forgets a stored one"
            )
            log.warning("the device answers as another unit", device=plan.name, unit=device.line.unit, reason=reason)
        return running

    def _line_changed(self, running: RunningDevice) -> None:
        for port in self.ports.values():
            if port.bus.bus_device_of(running):
                port.apply_device_settings()
        running.device.announce("the device's port settings changed", **vars(running.device.line))

    async def _open_ports(self, plan: BenchPlan, devices: dict[str, RunningDevice]) -> dict[tuple[str, str], Port]:
        ports = {
            _key(wanted.settings): self.ports.get(_key(wanted.settings)) or Port(wanted, self.listeners)
            for wanted in plan.ports
        }
        new = [port for key, port in ports.items() if key not in self.ports]
        # A port that is going must first give up what a new one needs, such as its TCP port number.
        needed = {_resource(port.plan.settings) for port in new}
        in_the_way = [
            old for key, old in self.ports.items() if key not in ports and _resource(old.plan.settings) in needed
        ]
        try:
            for port in in_the_way:
                await port.close()
            # Links last: their appearance tells a script that the whole bench is up.
            for port in sorted(new, key=lambda port: port.plan.settings.kind == "pty"):
                port.set_devices(port.plan, devices)
                await port.open()
        except BaseException:
            for port in new:
                await port.close()
            for port in in_the_way:
                await self._reopen(port)
            raise
        return ports

    async def _reopen(self, old: Port) -> None:
        port = self.ports[_key(old.plan.settings)] = Port(old.plan, self.listeners)
        port.set_devices(old.plan, self.devices)
        try:
            await port.open()
        except RelaysimError as error:
            del self.ports[_key(old.plan.settings)]
            log.error("cannot reopen the port", reason=str(error))

    async def _switch(
        self,
        plan: BenchPlan,
        devices: dict[str, RunningDevice],
        ports: dict[tuple[str, str], Port],
        store: "Store | None",
    ) -> None:
        old_devices, old_ports, old_store = self.devices, self.ports, self._store
        self.devices, self.ports, self._store = devices, ports, store
        if isinstance(self.clock, RunningClock) and plan.time_scale != self.time_scale:
            self.clock.rescale(plan.time_scale)
        self.time_scale = plan.time_scale
        for name, running in devices.items():
            running.device.saver = store.save if store else None
            if running.plan is not plan.devices[name]:
                running.apply_plan(plan.devices[name])
        for wanted in plan.ports:
            ports[_key(wanted.settings)].set_devices(wanted, devices)
        for key, port in old_ports.items():
            if key not in ports:
                await port.close()
        async for name, running in paced(old_devices.items()):
            if devices.get(name) is not running:
                running.close()
        if old_store and old_store is not store:
            old_store.close()
        if store and (absent := [name for name in store.device_names() if name not in devices]):
            log.info("stored values are kept for devices that are not on the bench", devices=", ".join(absent[:20]))


def _open_store(folder: Path) -> "Store":
    # Imported here, so that a bench with no stored state does not carry SQLite.
    from relaysim.bench.running.store import Store

    return Store(folder)


def _key(settings: PortSettings) -> tuple[str, str]:
    return settings.kind, settings.endpoint


def _resource(settings: PortSettings) -> object:
    if settings.kind == "tcp":
        return parse_address(settings.endpoint).port
    return os.path.realpath(settings.endpoint) if settings.kind == "serial" else settings.endpoint
