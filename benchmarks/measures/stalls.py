"""How long the daemon's own work keeps the line waiting on a busy bench, whatever the machine adds."""

import signal
import sys

from benchmarks.markdown import Table
from benchmarks.rig import busy_bench as busy
from benchmarks.rig import probe
from benchmarks.rig.client import Client
from benchmarks.rig.rig import Rig

_ROUNDS, _SECONDS = 5, 12


def measure(rig: Rig) -> Table:
    rounds: dict[busy.Load, list[list[float]]] = {load: [] for load in (busy.AT_REST, busy.EVERYTHING, busy.EDITS)}
    for load in rig.in_turn(list(rounds), _ROUNDS):
        rounds[load].append(_stalls_under(rig, load))
    rows = []
    for load, each in rounds.items():
        stalls = [stall for one in each for stall in one]
        counts = [str(sum(stall > limit for stall in stalls)) for limit in (1, 2)]
        rows.append([load.name, str(len(each) * _SECONDS), *counts, f"{max(stalls):.1f}" if stalls else "under 1"])
    return Table("The daemon's own stalls", ["Load", "Seconds", "Over 1 ms", "Over 2 ms", "Longest, ms"], rows)


def _stalls_under(rig: Rig, load: busy.Load) -> list[float]:
    with busy.busy_bench(rig, load, busy.may_be_real_time(), (sys.executable, "-m", probe.__name__)) as (daemon, fd):
        daemon.signal(signal.SIGUSR1)
        Client(rig.client, fd, busy.READS, seconds=_SECONDS, pause=busy.PAUSE_SECONDS).exchanges()
        daemon.signal(signal.SIGUSR2)
        daemon.wait_for(lambda: probe.PREFIX in daemon.log)
    return [float(word) for word in daemon.log.partition(probe.PREFIX)[2].partition("\n")[0].split()]
