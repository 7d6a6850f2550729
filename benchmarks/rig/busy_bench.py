"""A bench of 100 devices, and the loads under which it is measured."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

from benchmarks.rig import loads, timing
from benchmarks.rig.lines import free_port
from benchmarks.rig.plants import plant_bench
from benchmarks.rig.process import Process
from benchmarks.rig.profiles import write_profile
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import RELAYSIM, Rig, wait_until_ready
from benchmarks.rig.slaves import METERING, opened

BAUD = 9600
READS = Reads(METERING["dgc-2020"], timing.REGISTERS)
PAUSE_SECONDS = 0.003

_FEEDERS, _GENSETS, _POINTS = 50, 49, 5000


@dataclass(frozen=True)
class Load:
    """What goes on beside the polling."""

    name: str
    # A reload and a `get` of every point of the large profile, each once a second.
    commands: bool = False
    # The open page, stored writes, and a plant whose voltage keeps moving.
    everything: bool = False
    edits: bool = False


AT_REST = Load("at rest")
COMMANDS = Load("reloads and `get`", commands=True)
EVERYTHING = Load("everything", commands=True, everything=True)
EDITS = Load("everything, and edits", commands=True, everything=True, edits=True)


def may_be_real_time() -> bool:
    return os.system("chrt --fifo 3 true 2>/dev/null") == 0


@contextmanager
def busy_bench(
    rig: Rig, load: Load, real_time: bool, program: Sequence[object] = RELAYSIM
) -> Iterator[tuple[Process, int]]:
    """The daemon under that load, and the master's end of its virtual port."""
    link, tcp, http, control = rig.path("port"), free_port(), free_port(), rig.path("control")
    large = write_profile(rig.path("large.yaml"), _POINTS)
    bench = plant_bench(_FEEDERS, {"tcp": free_port()})
    devices = [{"name": "genset-{unit}", "profile": "dgc-2020", "unit": f"1-{_GENSETS}"}]
    devices.append({"name": "large", "profile": str(large), "unit": str(_GENSETS + 1)})
    bench["ports"].append({"pty": str(link), "tcp": tcp, "baud": BAUD, "devices": devices})
    file = rig.write_bench(**bench, http=http, state_dir=str(rig.path("state")))

    def reload(number: int) -> None:
        if load.edits:
            write_profile(large, _POINTS, f"Edit {number}")
        loads.command(control, "reload")

    with ExitStack() as stack:
        relaysim = stack.enter_context(rig.start_relaysim(file, control, real_time, program))
        wait_until_ready(relaysim)
        if load.everything:
            stack.enter_context(loads.open_page(http))
            stack.enter_context(loads.stored_writes(tcp, _GENSETS + 1, 2))
            loads.command(control, "set", "plant", "utility_voltage_percent", "sine amplitude=3 period=10 interval=0.5")
        if load.commands:
            stack.enter_context(loads.repeated(reload, 1))
            stack.enter_context(loads.repeated(lambda _: loads.command(control, "get", "large"), 1))
        yield relaysim, stack.enter_context(opened(relaysim, link))
