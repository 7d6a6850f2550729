"""Runs the actors against the installed command for a set time, and judges the daemon afterwards."""

import statistics
import threading
import traceback
from collections import Counter
from dataclasses import dataclass, field

from tests.soak import actors, engineers, network_actors
from tests.soak.site import Site
from tests.support.daemons import wait_for

_ACTORS = [
    *(actors.PtyMaster, actors.AsciiMaster, actors.AdapterMaster, actors.FaultedMaster),
    *(actors.TcpMaster, actors.TcpMaster, actors.StreamMaster, actors.RudeTcpMaster),
    *(network_actors.UdpMaster, network_actors.NetworkSerialMaster),
    *(network_actors.GatewayMaster, network_actors.CutOffMaster),
    *(engineers.Engineer, engineers.PlantOperator),
]
# Caches fill during the first half, so a shorter run says nothing about memory.
_LEAST_SECONDS_FOR_MEMORY = 240
_MOST_GROWTH_KB = 2048


@dataclass
class Outcome:
    """What a soak counted and measured, and how it failed."""

    tally: Counter = field(default_factory=Counter)
    failures: list[str] = field(default_factory=list)
    # The median of each quarter of the run.
    memory_kb: list[int] = field(default_factory=list)
    # With no master connected, before the run and after it.
    descriptors: tuple[int, int] = (0, 0)
    cpu_seconds: float = 0


def soak(folder, seconds, seed=0):
    site, outcome = Site(folder), Outcome()
    try:
        before = site.descriptors()
        _play(site, seconds, seed, outcome)
        if not outcome.failures:
            _judge(site, seconds, before, outcome)
    finally:
        site.close()
    outcome.failures += [
        f"the log has {text!r}" for text in ("Traceback", "behaviour failed") if text in site.daemon.log
    ]
    return outcome


def _play(site, seconds, seed, outcome):
    playing = [kind(site, index, seed) for index, kind in enumerate(_ACTORS)]
    stop = threading.Event()

    def repeat(actor):
        try:
            actor()
            while not stop.is_set():
                actor()
        except Exception:
            outcome.failures.append(f"{type(actor).__name__}: {traceback.format_exc()}")
            stop.set()

    threads = [threading.Thread(target=repeat, args=[actor], daemon=True) for actor in playing]
    for thread in threads:
        thread.start()
    for _ in range(4):
        samples = [site.daemon.memory_kb() for _ in range(25) if not stop.wait(seconds / 100)]
        outcome.memory_kb += [statistics.median_low(samples)] if samples else []
    stop.set()
    for thread in threads:
        thread.join()
    outcome.tally = sum((actor.tally for actor in playing), Counter())


def _judge(site, seconds, descriptors_before, outcome):
    site.write_bench()
    site.write_profile(0)
    site.daemon.reload()
    try:
        wait_for(lambda: site.descriptors() <= descriptors_before)
    except AssertionError:
        outcome.failures.append("descriptors were left open")
    outcome.descriptors = descriptors_before, site.descriptors()
    outcome.cpu_seconds = site.daemon.cpu_seconds()
    growth = outcome.memory_kb[3] - outcome.memory_kb[2]
    if seconds >= _LEAST_SECONDS_FOR_MEMORY and growth > _MOST_GROWTH_KB:
        outcome.failures.append(f"memory grew by {growth} kB between the last two quarters")
    if status := site.daemon.stop():
        outcome.failures.append(f"the daemon ended with status {status}")
