"""Reads of 125 registers a second, from one TCP client that waits for each reply."""

import os
from collections import defaultdict
from contextlib import ExitStack
from operator import truediv
from statistics import median

from benchmarks.markdown import Table
from benchmarks.rig.client import Client, per_second
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import Rig
from benchmarks.rig.slaves import Slave, each_profile, floor, on_tcp, peers, uvloop_floor

_ROUNDS, _SECONDS = 72, 0.08
_YARDSTICKS = ("libmodbus", "pymodbus")


def measure(rig: Rig) -> Table:
    slaves: list[Slave] = [*each_profile(), *peers(rig), uvloop_floor(), floor(rig)]
    cores = sorted(os.sched_getaffinity(0))
    # The slave's cores and the client's. Unpinned, the scheduler moves between the other two placings.
    placings = {"two": (cores[:1], cores[-1:]), "unpinned": (cores, cores)} if len(cores) > 1 else {}
    placings["one"] = cores[:1], cores[:1]
    rates: dict[tuple[str, str], list[float]] = defaultdict(list)
    with ExitStack() as stack:
        servers = {slave.name: stack.enter_context(on_tcp(rig, slave)) for slave in slaves}
        for slave in slaves:
            slave.settle(servers[slave.name].process)
        for placing, name in rig.in_turn([(placing, name) for placing in placings for name in servers], _ROUNDS):
            servers[name].process.pin(placings[placing][0])
            reads = Reads(servers[name].address, 125, tcp=True)
            client = Client(rig.client, servers[name].fd, reads, seconds=_SECONDS, cores=placings[placing][1])
            rates[placing, name].append(per_second(client.exchanges()))
    rows = []
    for placing in placings:
        for name in servers:
            runs = rates[placing, name]
            # Round by round, as the host's speed drifts.
            shares = [f"{median(map(truediv, runs, rates[placing, other])):.2f}" for other in _YARDSTICKS]
            rows.append(
                [placing, name, _rounded(median(runs)), f"{_rounded(min(runs))} to {_rounded(max(runs))}", *shares]
            )
    headings = ["Cores", "Slave", "Reads a second", "Range", *(f"x {name}" for name in _YARDSTICKS)]
    return Table("TCP, one client, 125 registers", headings, rows)


def _rounded(rate: float) -> str:
    return f"{round(rate, -2):,.0f}"
