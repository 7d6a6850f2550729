"""The running bench, and the change from one plan to the next."""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from relaysim.bench.config.plan import BenchPlan, DevicePlan
from relaysim.bench.running.device import RunningDevice, start_device
from relaysim.bench.running.lookup import find_device
from relaysim.bench.running.opening import Ports, open_ports
from relaysim.bench.traffic.events import Listeners
from relaysim.clock import Clock, RunningClock
from relaysim.errors import RelaysimError
from relaysim.files.scalars import to_key
from relaysim.log import log
from relaysim.pacing import Steps, at_once, in_slices, paced

if TYPE_CHECKING:
    from relaysim.bench.running.snapshot import DeviceSnapshot
    from relaysim.bench.running.store import Store
    from relaysim.plant.running import PlantPlan, RunningPlant


class _Changes(NamedTuple):
    """The names of the devices and ports that a plan adds or alters. The others need no work at the switch."""

    devices: set[str]
    ports: set[str]


class RunningBench:
    """The open ports, the running devices and their store."""

    def __init__(self, clock: Clock | None = None) -> None:
        self.clock = clock or RunningClock()
        self.started = time.time()
        self.ports: Ports = {}
        self.devices: dict[str, RunningDevice] = {}
        self.listeners: Listeners = []
        self.time_scale = 1.0
        self.file: Path | None = None
        self.store: Store | None = None
        self.plant: RunningPlant | None = None
        self._changing = asyncio.Lock()
        self._is_applying_plans = self._is_closed = False

    @contextlib.asynccontextmanager
    async def undisturbed(self) -> AsyncIterator[None]:
        """Nothing else replaces or closes a device inside. Raises RelaysimError if the bench has stopped."""
        async with self._changing:
            # A command whose client has left is not cancelled before the stop.
            if self._is_closed:
                raise RelaysimError("the bench has stopped; start it again")
            yield

    async def apply(self, plan: BenchPlan) -> None:
        """Become the plan, keeping what it leaves unchanged. On RelaysimError nothing has changed."""
        async with self.undisturbed():
            store = self.store
            if plan.state_dir != (store.file.path.parent if store else None):
                store = await asyncio.to_thread(_open_store, plan.state_dir) if plan.state_dir else None
            async for name, running in paced(self.devices.items()):
                if name not in plan.devices or not running.plan.same_device(plan.devices[name]):
                    running.save_counters()
            saves = store.saves.copy() if store else {}
            devices: dict[str, RunningDevice] = {}
            try:
                async for name, wanted in paced(plan.devices.items()):
                    kept = self.devices.get(name)
                    if kept and kept.plan.same_device(wanted):
                        devices[name] = kept
                    else:
                        devices[name] = await in_slices(self._build(wanted, store))
                        # A new port answers as soon as it is open.
                        devices[name].store = store
                _connect_links((each for each in devices.values() if each is not self.devices.get(each.name)), devices)
                if not self.devices:
                    # The first poll finds the plant solved. On a reload, it is switched with the devices.
                    self._connect_plant(plan.plant, devices)
                    await self.settle()
                changes = await self._changes(plan, devices)
                ports = await open_ports(plan, devices, self.ports, self.listeners)
            except BaseException:
                if not self.devices:
                    self._connect_plant(None, devices)
                for running in devices.values():
                    if running is not self.devices.get(running.name):
                        running.close()
                if store and store is not self.store:
                    await asyncio.to_thread(store.file.close)
                raise
            for name, running in devices.items():
                # A kept device has not seen a new store. One being replaced went on answering, and may have saved.
                is_kept = running is self.devices.get(name)
                if store and (store is not self.store if is_kept else store.saves[name] != saves.get(name, 0)):
                    running.kept.update(at_once(store.restore(running.device)))
            await self._switch(plan, devices, ports, store, changes)
            await self.settle()

    async def settle(self) -> None:
        """Wait until the devices show what the latest changes do to the plant."""
        if self.plant:
            await in_slices(self.plant.settling())

    async def reset(self, running: RunningDevice) -> None:
        """Forget a device's stored settings, and start it anew from the bench file."""
        async with self.undisturbed():
            running = self.devices.get(running.name, running)
            await self._replace({running.name: await in_slices(self._build(running.plan, None))})
            await self.settle()
            log.info("device reset to its defaults", device=running.name)

    async def load(self, snapshots: Mapping[RunningDevice, "DeviceSnapshot"]) -> None:
        """Start these devices anew with their snapshots. On RelaysimError nothing has changed."""
        async with self.undisturbed():
            started: dict[str, RunningDevice] = {}
            try:
                async for old, snapshot in paced(snapshots.items()):
                    if self.devices.get(old.name) is not old or old.plan.device_type.profile is not snapshot.profile:
                        raise RelaysimError(f"{old.name} was replaced meanwhile; try again")
                    started[old.name] = await in_slices(snapshot.start(partial(self._build, old.plan)))
            except BaseException:
                for running in started.values():
                    running.close()
                raise
            for old in snapshots:
                started[old.name].take_faults(old)
            await self._replace(started)
            async for running in paced(started.values()):
                running.save_counters()
            await self.settle()
            log.info("snapshot loaded", devices=len(started))

    def find(self, written: str) -> RunningDevice:
        return find_device(written, self.devices, self.ports)

    async def close(self) -> None:
        async with self._changing:
            self._is_closed = True
            self._connect_plant(None, self.devices)
            for port in self.ports.values():
                await port.close()
            for running in self.devices.values():
                running.save_counters()
                running.close()
            self.clock.close()
            if self.store:
                await asyncio.to_thread(self.store.file.close)

    def _build(self, plan: DevicePlan, saved: "Store | DeviceSnapshot | None") -> Steps[RunningDevice]:
        running = yield from start_device(plan, self.clock, saved)
        running.device.hooks.on_line_change(partial(self._line_changed, running))
        return running

    async def _replace(self, started: dict[str, RunningDevice]) -> None:
        """Put these in the place of the devices of their names, in the store too, before the first `await`."""
        old = [self.devices[name] for name in started]
        self.devices = self.devices | started
        for running in old:
            running.store = None
        _connect_links(self.devices.values(), self.devices)
        self._connect_plant(self.plant.plan if self.plant else None, self.devices)
        for running in started.values():
            running.store = self.store
            if self.store:
                self.store.save(running.device, running.kept, forget_others=True)
            _warn_of_another_unit(running)
        for port in self.ports.values():
            if any(bus_device.running.name in started for bus_device in port.bus.bus_devices):
                port.set_devices(port.plan, self.devices)
        async for running in paced(old):
            running.close()

    def _connect_plant(self, plan: "PlantPlan | None", devices: Mapping[str, RunningDevice]) -> None:
        """The plant goes on for as long as its own device is kept."""
        own = devices[plan.device].device if plan else None
        if self.plant and self.plant.device is not own:
            self.plant.close()
            self.plant = None
        if plan and own:
            self.plant = self.plant or plan.start(own)
            self.plant.connect(plan, {name: each.connection for name, each in devices.items() if each.connection})

    def _line_changed(self, running: RunningDevice) -> None:
        # A reload sets up each port once, and not again for each of its devices.
        if self._is_applying_plans:
            return
        for port in self.ports.values():
            if port.bus.bus_device_of(running):
                port.apply_device_settings()
        running.device.announce("the device's port settings changed", **vars(running.device.line))

    async def _changes(self, plan: BenchPlan, devices: Mapping[str, RunningDevice]) -> _Changes:
        changed = {
            name
            async for name, running in paced(devices.items())
            if running is not self.devices.get(name) or not running.plan.same_settings(plan.devices[name])
        }
        present = {port.plan.settings.name: port.plan async for port in paced(list(self.ports.values()))}
        ports = {
            wanted.settings.name
            async for wanted in paced(plan.ports)
            if present.get(wanted.settings.name) != wanted or any(each.device in changed for each in wanted.bus_devices)
        }
        return _Changes(changed, ports)

    async def _switch(
        self, plan: BenchPlan, devices: dict[str, RunningDevice], ports: Ports, store: "Store | None", changes: _Changes
    ) -> None:
        """No query sees a part of the change, which is all made before the first `await`."""
        old_devices, old_ports, old_store = self.devices, self.ports, self.store
        self.devices, self.ports, self.store = devices, ports, store
        _connect_links(devices.values(), devices)
        self._connect_plant(plan.plant, devices)
        if isinstance(self.clock, RunningClock) and plan.time_scale != self.time_scale:
            self.clock.rescale(plan.time_scale)
        self.time_scale, self.file = plan.time_scale, plan.file
        # A replaced device's timers run until it is closed, and must not store over its successor's values.
        for running in old_devices.values():
            running.store = None
        for running in devices.values():
            running.store = store
        self._is_applying_plans = True
        for name in changes.devices:
            devices[name].apply_plan(plan.devices[name])
        self._is_applying_plans = False
        for port, wanted in zip(ports.values(), plan.ports, strict=True):
            if wanted.settings.name in changes.ports:
                port.set_devices(wanted, devices)
        for key, port in old_ports.items():
            if key not in ports:
                await port.close()
        async for name, running in paced(old_devices.items()):
            if devices.get(name) is not running:
                running.close()
        async for name, running in paced(devices.items()):
            running.plan = plan.devices[name]
            _warn_of_another_unit(running)
        if old_store and old_store is not store:
            await asyncio.to_thread(old_store.file.close)
        if store and (absent := [name for name in store.file.rows if name not in devices]):
            log.info("stored values are kept for devices that are not on the bench", devices=", ".join(absent[:20]))


def _connect_links(which: Iterable[RunningDevice], devices: Mapping[str, RunningDevice]) -> None:
    if linked := [running for running in which if running.plan.links]:
        by_key = {to_key(name): running.device for name, running in devices.items()}
        for running in linked:
            running.links.connect(by_key)


def _warn_of_another_unit(running: RunningDevice) -> None:
    unit, planned = running.device.line.unit, running.plan.line.unit
    if unit != planned:
        reason = f"its address setting overrides the bench's {planned}; `relaysim reset` forgets a stored one"
        log.warning("the device answers as another unit", device=running.name, unit=unit, reason=reason)


def _open_store(folder: Path) -> "Store":
    # Imported here, so that a bench with no stored state does not carry SQLite.
    from relaysim.bench.running.store import Store

    return Store(folder)
