"""How the start grows with the number of points in a profile."""

import time
from pathlib import Path
from statistics import median

from benchmarks.markdown import Table
from benchmarks.rig.lines import free_port
from benchmarks.rig.profiles import write_profile
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import Rig, wait_until_ready
from benchmarks.rig.slaves import opened

# The one-point profile shows what the rest of the start takes.
_SIZES = (1, 2_500, 10_000, 30_000)
_ROUNDS = 3


def measure(rig: Rig) -> Table:
    profiles = {size: write_profile(rig.path("profile.yaml"), size) for size in _SIZES}
    starts: dict[int, list[tuple[float, float]]] = {size: [] for size in _SIZES}
    for size in rig.in_turn(_SIZES, _ROUNDS):
        starts[size].append(_start(rig, profiles[size]))
    rows = []
    for size, runs in starts.items():
        seconds, megabytes = zip(*runs, strict=True)
        rows.append([f"{size:,}", f"{median(seconds):.2f}", f"{max(megabytes):.0f}"])
    return Table("Large profiles", ["Points", "First reply, s", "Peak MB"], rows)


def _start(rig: Rig, profile: Path) -> tuple[float, float]:
    port = free_port()
    bench = rig.write_bench([{"tcp": port, "devices": [{"profile": str(profile), "unit": 1}]}])
    with rig.start_relaysim(bench) as relaysim, opened(relaysim, port) as fd:
        if not Reads(0, 2, tcp=True).answered(fd, 10):
            raise RuntimeError(f"the device did not answer:\n{relaysim.log}")
        seconds = time.monotonic() - relaysim.started
        wait_until_ready(relaysim)
        return seconds, relaysim.peak_megabytes()
