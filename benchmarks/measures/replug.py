"""How soon a replugged adapter answers again. A PTY whose link goes and comes back stands in for it."""

import time
from functools import partial
from statistics import median

from benchmarks.markdown import Table
from benchmarks.rig.lines import Wire
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import Rig, wait_until_ready
from benchmarks.rig.slaves import METERING

_REPLUGS = 20
_ASK_EVERY_SECONDS = 0.01


def measure(rig: Rig) -> Table:
    path, reads = rig.path("adapter"), Reads(METERING["dgc-2020"], 1)
    replugs, waits = _REPLUGS // 5 if rig.quick else _REPLUGS, []
    bench = rig.write_bench([{"serial": str(path), "devices": [{"profile": "dgc-2020", "unit": 1}]}])
    with rig.start_relaysim(bench) as relaysim:
        wait_until_ready(relaysim)
        for index in range(replugs):
            # Spread evenly over a second, so that the adapter comes back at every phase of the retries.
            time.sleep(0.1 + index / replugs)
            with Wire(path) as wire:
                plugged = time.monotonic()
                relaysim.wait_for(partial(reads.answered, wire.fd, _ASK_EVERY_SECONDS), 10)
                waits.append(time.monotonic() - plugged)
    row = [str(replugs), *(f"{pick(waits):.2f}" for pick in (min, median, max))]
    return Table("A replugged adapter", ["Replugs", "Least, s", "Median, s", "Most, s"], [row])
