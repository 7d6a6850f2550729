"""What one device costs: the time from starting the process to its first reply, and memory."""

import time
from statistics import median

from benchmarks.markdown import Table
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import Rig
from benchmarks.rig.slaves import Slave, each_profile, on_tcp, peers

_ROUNDS = 7


def measure(rig: Rig) -> Table:
    slaves: list[Slave] = [*each_profile(), *peers(rig)]
    starts: dict[str, list[tuple[float, float]]] = {slave.name: [] for slave in slaves}
    for slave in rig.in_turn(slaves, _ROUNDS):
        starts[slave.name].append(_start(rig, slave))
    rows = []
    for name, runs in starts.items():
        seconds, megabytes = zip(*runs, strict=True)
        rows.append([name, f"{median(seconds):.3f}", f"{max(seconds):.3f}", f"{max(megabytes):.1f}"])
    return Table("One device", ["Slave", "First reply, s", "Slowest, s", "Peak MB"], rows)


def _start(rig: Rig, slave: Slave) -> tuple[float, float]:
    with on_tcp(rig, slave) as running:
        if not Reads(running.address, 125, tcp=True).answered(running.fd, 10):
            raise RuntimeError(f"{slave.name} did not answer")
        seconds = time.monotonic() - running.process.started
        slave.settle(running.process)
        return seconds, running.process.peak_megabytes()
