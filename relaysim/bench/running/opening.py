"""Opens the ports of a new plan beside those that are running, or leaves everything as it was."""

from collections.abc import Mapping

from relaysim.bench.config.plan import BenchPlan, PortPlan
from relaysim.bench.running.device import RunningDevice
from relaysim.bench.running.port import Port
from relaysim.bench.traffic.events import Listeners
from relaysim.errors import RelaysimError
from relaysim.log import log
from relaysim.pacing import paced

# By kind and endpoint.
Ports = dict[tuple[str, str], Port]


async def open_ports(
    plan: BenchPlan, devices: Mapping[str, RunningDevice], running: Ports, listeners: Listeners
) -> Ports:
    """The plan's ports, in its order. Those that are `running` are used again, and still have their old devices."""
    ports = {_key(wanted): running.get(_key(wanted)) or Port(wanted, listeners) async for wanted in paced(plan.ports)}
    new = [port for key, port in ports.items() if key not in running]
    # A port that is going must first give up what a new one needs, such as its TCP port number.
    needed = {port.plan.settings.resource for port in new}
    in_the_way = [old for key, old in running.items() if key not in ports and old.plan.settings.resource in needed]
    try:
        async for wanted in paced(plan.ports):
            if kept := running.get(_key(wanted)):
                await kept.try_plan(wanted)
        for port in in_the_way:
            await port.close()
        # Links last: their appearance tells a script that the whole bench is up.
        async for port in paced(sorted(new, key=lambda port: port.plan.settings.kind == "pty")):
            port.set_devices(port.plan, devices)
            await port.open()
    except BaseException:
        for port in running.values():
            port.apply_device_settings()
        for port in new:
            await port.close()
        for port in in_the_way:
            await _reopen(port, running, listeners)
        raise
    return ports


async def _reopen(old: Port, running: Ports, listeners: Listeners) -> None:
    port = running[_key(old.plan)] = Port(old.plan, listeners)
    port.set_devices(old.plan, {each.running.name: each.running for each in old.bus.bus_devices})
    try:
        await port.open()
    except RelaysimError as error:
        del running[_key(old.plan)]
        log.error("cannot reopen the port", reason=str(error))


def _key(plan: PortPlan) -> tuple[str, str]:
    return plan.settings.kind, plan.settings.endpoint
