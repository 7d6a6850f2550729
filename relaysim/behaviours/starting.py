"""Spares each new device the starting work that would change nothing, as a bench may start thousands."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from relaysim.behaviours.base import Wiring
from relaysim.clock import Clock
from relaysim.device.device import Device

T = TypeVar("T")


def _contents(device: Device) -> list[bytes]:
    return [table.tobytes() for table in device.image.tables]


def needed_at_start(
    wiring: Wiring, device: Device, items: Iterable[T], start: Callable[[T, Device], bool | None]
) -> list[T]:
    """The items for which `start` changes a device that has its defaults, or returns True. Call it in `attach`.

    The other items need no start, provided that every change of their inputs reaches them by a hook. They are tried
    once for each wiring, on a spare device.
    """
    # An earlier behaviour may have put a value before there were hooks to notice it.
    if _contents(device) != [layout.defaults for layout in device.profile.layouts]:
        return list(items)
    cache = vars(wiring)
    if "_needed_at_start" not in cache:
        needed, spare = [], Device(device.name, device.profile, Clock(), device.line)
        spare.announce = lambda *_, **__: None  # type: ignore[method-assign]
        for item in items:
            before = _contents(spare)
            if start(item, spare) or _contents(spare) != before:
                needed.append(item)
        cache["_needed_at_start"] = needed
    found: list[T] = cache["_needed_at_start"]
    return found
