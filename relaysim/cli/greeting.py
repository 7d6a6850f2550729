"""What `relaysim run` prints once the devices answer."""

import contextlib
import shlex

import click

from relaysim.bench.running.bench import RunningBench
from relaysim.bench.running.port import Port
from relaysim.cli.output import printable
from relaysim.errors import NotFoundError
from relaysim.modbus.tables import Table
from relaysim.profile.model import Profile
from relaysim.profile.point import Point
from relaysim.transport.settings import parse_address

_PORTS_SHOWN = 32
_DEVICES_SHOWN = 8


def greet(bench: RunningBench, page: str | None) -> None:
    lines = []
    ports = list(bench.ports.values())
    for port in ports[:_PORTS_SHOWN]:
        bus_devices = port.bus.bus_devices
        lines.append(f"{port.monitor.name}  {port.transport.settings.describe()}")
        for bus_device in bus_devices[:_DEVICES_SHOWN]:
            profile = bus_device.running.device.profile
            lines.append(f"  unit {bus_device.shown_unit}  {bus_device.running.name}  ({profile.title})")
            if poll := _mbpoll_line(port, bus_device.unit, profile):
                lines.append(f"    {poll}")
        if len(bus_devices) > _DEVICES_SHOWN:
            lines.append(f"  and {len(bus_devices) - _DEVICES_SHOWN} more; `relaysim status` lists them")
    if len(ports) > _PORTS_SHOWN:
        lines.append(f"and {len(ports) - _PORTS_SHOWN} more ports; `relaysim status` lists them")
    if page:
        lines.append(f"Page: {page}")
    # Nobody may be listening, and that is no reason to stop.
    with contextlib.suppress(OSError):
        click.echo("\n".join(map(printable, lines)))


def _mbpoll_line(port: Port, unit: int, profile: Profile) -> str:
    settings, point = port.transport.settings, _worth_polling(profile)
    if point is None or (settings.kind, settings.framing) not in (("pty", "rtu"), ("tcp", "mbap")):
        return ""
    if settings.kind == "tcp":
        host, number = parse_address(port.monitor.name)
        line, target = f"-m tcp -p {number}", "127.0.0.1" if host == "0.0.0.0" else host
    else:
        line, target = f"-m rtu -b {settings.baud} -P {settings.parity}", shlex.quote(port.monitor.name)
        line += " -s 2" * (settings.stop_bits == 2)
    if point.format.name in ("float", "int32", "uint32"):
        kind = f"-t {point.table.value}:{'float' if point.format.name == 'float' else 'int'}"
        kind += "" if point.format.low_first else " -B"
    else:
        kind = f"-t {point.table.value} -c {min(point.words, 8)}"
    return f"mbpoll {line} -a {unit} -r {point.address + 1} {kind} -1 {target}"


def _worth_polling(profile: Profile) -> Point | None:
    """The first reading of the front panel that has a unit, or else any register that can be read."""
    readings = []
    for item in profile.panel.readings if profile.panel else ():
        with contextlib.suppress(NotFoundError):
            readings.append(profile.find(item.point))
    others = [*profile.points.values(), profile.layouts[Table.HOLDING].point_at(0)]
    usable = [
        p for p in readings + others if isinstance(p, Point) and p.table is not Table.INTERNAL and p.access != "w"
    ]
    return next((p for p in usable if p in readings and p.unit and any(p.default)), usable[0] if usable else None)
