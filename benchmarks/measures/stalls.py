"""How long the daemon's own work keeps the line waiting on a busy bench."""

import signal
import sys

from benchmarks.markdown import Table
from benchmarks.rig import busy_bench as busy
from benchmarks.rig import probe
from benchmarks.rig.client import Client
from benchmarks.rig.rig import Rig

_ROUNDS, _SECONDS = 7, 8


def measure(rig: Rig) -> Table:
    rounds: dict[busy.Load, list[list[float]]] = {load: [] for load in (busy.AT_REST, busy.EVERYTHING, busy.EDITS)}
    for load in rig.in_turn(list(rounds), _ROUNDS):
        rounds[load].append(_stalls_under(rig, load))
    rows = []
    for load, each in rounds.items():
        counts = sorted(sum(stall > 2 for stall in one) for one in each)
        longest = sorted(max(one, default=0) for one in each)
        rows.append([load.name, ", ".join(map(str, counts)), ", ".join(f"{ms:.1f}" if ms else "-" for ms in longest)])
    note = (
        f"Each figure is for one round of {_SECONDS} s, and a dash means under 1 ms. The work is the same in every "
        "round, so the quietest round is the nearest to the daemon's own share."
    )
    return Table("The daemon's own stalls", ["Load", "Stalls over 2 ms", "Longest, ms"], rows, note)


def _stalls_under(rig: Rig, load: busy.Load) -> list[float]:
    with busy.busy_bench(rig, load, busy.may_be_real_time(), (sys.executable, "-m", probe.__name__)) as (daemon, fd):
        daemon.signal(signal.SIGUSR1)
        Client(rig.client, fd, busy.READS, seconds=_SECONDS, pause=busy.PAUSE_SECONDS).exchanges()
        daemon.signal(signal.SIGUSR2)
        daemon.wait_for(lambda: probe.PREFIX in daemon.log)
    return [float(word) for word in daemon.log.partition(probe.PREFIX)[2].partition("\n")[0].split()]
