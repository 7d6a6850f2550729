"""Finds the device that a user means."""

from collections.abc import Mapping

from relaysim.bench.running.device import RunningDevice
from relaysim.bench.running.opening import Ports
from relaysim.errors import NotFoundError, quote, suggest
from relaysim.files.scalars import to_key


def find_device(written: str, devices: Mapping[str, RunningDevice], ports: Ports) -> RunningDevice:
    """A device by name or, where only one fits, by its profile's name or its unit id."""
    if running := devices.get(written):
        return running
    key, everyone = to_key(written), list(devices.values())
    bus_devices = [bus_device for port in ports.values() for bus_device in port.bus.bus_devices]
    for matches in (
        {each for each in everyone if to_key(each.name) == key},
        {each for each in everyone if to_key(each.device.profile.name) == key},
        {bus_device.running for bus_device in bus_devices if str(bus_device.unit) == key},
    ):
        if len(matches) == 1:
            return matches.pop()
        if matches:
            names = [each.name for each in everyone if each in matches]
            shown = ", ".join(names[:8]) + " ..." * (len(names) > 8)
            raise NotFoundError(f"{quote(written)} is ambiguous, as {len(names)} devices fit it; name one of {shown}")
    fix = suggest(written, devices, "`relaysim status` lists them")
    raise NotFoundError(f"there is no device {quote(written)}; {fix}")
