"""What the figures were taken on."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from benchmarks.rig.rig import libmodbus_config


def describe_machine() -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    hardware = f"{len(os.sched_getaffinity(0))} cores of {processor[1] if processor else platform.machine()}"
    system = f"{platform.freedesktop_os_release()['PRETTY_NAME']}, Linux {platform.release().partition('-')[0]}"
    packages = ", ".join(f"{name} {version(name)}" for name in ("uvloop", "pymodbus", "modbus-tk"))
    libmodbus = libmodbus_config("--modversion")
    return f"{hardware}; {system}; Python {platform.python_version()}, {packages}, libmodbus {libmodbus}."


def foreign_cpu_seconds() -> float:
    """A running total of the time of all but this process and its ended children. Orphans count as foreign."""
    user, nice, system, _, _, interrupts, soft_interrupts, stolen = map(
        int, Path("/proc/stat").read_text().split()[1:9]
    )
    busy = (user + nice + system + interrupts + soft_interrupts + stolen) / os.sysconf("SC_CLK_TCK")
    return busy - sum(os.times()[:4])
