"""Settings of which each setting group has its own copy."""

from relaysim.device.device import Device
from relaysim.profile.point import Point


def in_force(device: Device, setting: Point, group: Point | None) -> Point:
    """The active group's copy of a setting, or the setting itself if all groups share it."""
    if not setting.banks:
        return setting
    return setting.banks[int(device.number(group)) % len(setting.banks) if group else 0]


def every_copy(*settings: Point | None) -> list[Point]:
    return [copy for setting in settings if setting for copy in setting.banks or [setting]]
