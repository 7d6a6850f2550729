"""Reply timing on a busy bench, beside a C program that only sleeps for t3.5 and is polled in turn with it."""

import os
from contextlib import ExitStack
from dataclasses import dataclass

from benchmarks.markdown import Table
from benchmarks.measures.plant_size import plant_bench
from benchmarks.rig import loads, timing
from benchmarks.rig.client import Client, Exchange
from benchmarks.rig.lines import free_port
from benchmarks.rig.profiles import write_profile
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import Rig, wait_until_ready
from benchmarks.rig.slaves import METERING, opened, waiting_floor

_BAUD = 9600
_ROUNDS, _SECONDS = 5, 8
_FEEDERS, _GENSETS, _POINTS = 50, 49, 5000
_STALL = 2e6


@dataclass(frozen=True)
class _Load:
    """What goes on beside the polling."""

    name: str
    # A reload and a `get` of every point of the large profile, each once a second.
    commands: bool = False
    # The open page, stored writes, and a plant whose voltage keeps moving.
    everything: bool = False
    edits: bool = False
    real_time: bool = False


_LOADS = (
    _Load("at rest"),
    _Load("reloads and `get`", commands=True),
    _Load("everything", True, True),
    _Load("everything", True, True, real_time=True),
    _Load("everything, and edits", True, True, edits=True, real_time=True),
)


def measure(rig: Rig) -> Table:
    ours: dict[_Load, list[Exchange]] = {load: [] for load in _LOADS if not load.real_time or _may_be_real_time()}
    sleepers: dict[_Load, list[Exchange]] = {load: [] for load in ours}
    for load in rig.in_turn(list(ours), _ROUNDS):
        exchanges = _poll_under(rig, load)
        ours[load] += exchanges[::2]
        sleepers[load] += exchanges[1::2]
    headings = ["Load", "Priority", "Polls", "Early", "Median", "p99", "Over 2 ms late", "Latest, ms"]
    note = "The median and p99 are relaysim's over the sleeper's. The sleeper's own figures are in brackets."
    return Table(
        "Reply timing beside the sleeper", headings, [_row(each, ours[each], sleepers[each]) for each in ours], note
    )


def _row(load: _Load, ours: list[Exchange], sleepers: list[Exchange]) -> list[str]:
    own, floor = (timing.ratios(each, _BAUD) for each in (ours, sleepers))
    silence = timing.silence(_BAUD)
    late = [[(ratio - 1) * silence for ratio in each] for each in (own, floor)]
    return [
        load.name,
        "real-time" if load.real_time else "ordinary",
        f"{len(own):,}",
        str(sum(ratio < 1 for ratio in own)),
        *(f"{timing.at(own, share) / timing.at(floor, share):.3f}" for share in (0.5, 0.99)),
        "{} ({})".format(*(sum(time > _STALL for time in each) for each in late)),
        "{:.1f} ({:.1f})".format(*(each[-1] / 1e6 for each in late)),
    ]


def _may_be_real_time() -> bool:
    return os.system("chrt --fifo 3 true 2>/dev/null") == 0


def _poll_under(rig: Rig, load: _Load) -> list[Exchange]:
    link, tcp, http, control = rig.path("port"), free_port(), free_port(), rig.path("control")
    large = write_profile(rig.path("large.yaml"), _POINTS)
    bench = plant_bench(_FEEDERS, {"tcp": free_port()})
    devices = [{"name": "genset-{unit}", "profile": "dgc-2020", "unit": f"1-{_GENSETS}"}]
    devices.append({"name": "large", "profile": str(large), "unit": str(_GENSETS + 1)})
    bench["ports"].append({"pty": str(link), "tcp": tcp, "baud": _BAUD, "devices": devices})
    file = rig.write_bench(**bench, http=http, state_dir=str(rig.path("state")))

    def reload(number: int) -> None:
        if load.edits:
            write_profile(large, _POINTS, f"Edit {number}")
        loads.command(control, "reload")

    with ExitStack() as stack:
        relaysim = stack.enter_context(rig.start_relaysim(file, control, real_time=load.real_time))
        sleeper = stack.enter_context(waiting_floor(rig).on_line(rig, _BAUD))
        wait_until_ready(relaysim)
        if load.everything:
            stack.enter_context(loads.open_page(http))
            stack.enter_context(loads.stored_writes(tcp, _GENSETS + 1, 2))
            loads.command(control, "set", "plant", "utility_voltage_percent", "sine amplitude=3 period=10 interval=0.5")
        if load.commands:
            stack.enter_context(loads.repeated(reload, 1))
            stack.enter_context(loads.repeated(lambda _: loads.command(control, "get", "large"), 1))
        fds = stack.enter_context(opened(relaysim, link)), sleeper.fd
        client = Client(rig.client, fds, Reads(METERING["dgc-2020"], timing.REGISTERS), seconds=_SECONDS, pause=0.003)
        if load.real_time:
            os.sched_setscheduler(sleeper.process.pid, os.SCHED_FIFO, os.sched_param(2))
            os.sched_setscheduler(client.pid, os.SCHED_FIFO, os.sched_param(3))
        return client.exchanges()
