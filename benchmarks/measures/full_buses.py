"""Ports with 247 DGC-2020s each: start, memory, load at rest, and timing while all ports are polled."""

import time
from contextlib import ExitStack
from dataclasses import dataclass
from statistics import median

from benchmarks.markdown import Table
from benchmarks.rig import timing
from benchmarks.rig.client import Client, Exchange
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import Rig, wait_until_ready
from benchmarks.rig.slaves import METERING, opened

_PORT_COUNTS = (1, 10)
_UNITS = range(1, 248)
_BAUD = 9600
_ROUNDS, _REST_SECONDS = 3, 5


@dataclass(frozen=True)
class _Run:
    seconds: float
    megabytes: float
    core_at_rest: float
    exchanges: list[Exchange]


def measure(rig: Rig) -> Table:
    runs: dict[int, list[_Run]] = {count: [] for count in _PORT_COUNTS}
    for count in rig.in_turn(_PORT_COUNTS, _ROUNDS):
        runs[count].append(_run(rig, count))
    rows = [
        [
            str(count),
            f"{count * len(_UNITS):,}",
            f"{median(run.seconds for run in each):.2f}",
            f"{max(run.megabytes for run in each):.0f}",
            f"{max(run.core_at_rest for run in each):.2%}",
            *timing.summary([exchange for run in each for exchange in run.exchanges], _BAUD),
        ]
        for count, each in runs.items()
    ]
    headings = ["Ports", "Devices", "All answer, s", "Peak MB", "Core at rest", *timing.HEADINGS]
    return Table("Full buses", headings, rows)


def _run(rig: Rig, port_count: int) -> _Run:
    links = [rig.path("port") for _ in range(port_count)]
    devices = [{"profile": "dgc-2020", "unit": unit} for unit in _UNITS]
    bench = rig.write_bench([{"pty": str(link), "baud": _BAUD, "devices": devices} for link in links])
    reads = Reads(METERING["dgc-2020"], timing.REGISTERS, units=_UNITS)
    with rig.start_relaysim(bench) as relaysim, ExitStack() as stack:
        fds = [stack.enter_context(opened(relaysim, link)) for link in links]
        if not all(reads.answered(fd, 10) for fd in fds):
            raise RuntimeError(f"a port did not answer:\n{relaysim.log}")
        seconds = time.monotonic() - relaysim.started
        wait_until_ready(relaysim)
        before = relaysim.cpu_seconds()
        time.sleep(_REST_SECONDS)
        core_at_rest = (relaysim.cpu_seconds() - before) / _REST_SECONDS
        clients = [
            stack.enter_context(Client(rig.client, fd, reads, count=2 * len(_UNITS), pause=timing.PAUSE_SECONDS))
            for fd in fds
        ]
        for client in clients:
            client.wait()
        exchanges = [exchange for client in clients for exchange in client.exchanges()]
        return _Run(seconds, relaysim.peak_megabytes(), core_at_rest, exchanges)
