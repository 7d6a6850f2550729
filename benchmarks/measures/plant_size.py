"""How the time to solve a plant grows with its feeders, and how long one step of the work keeps the loop."""

import asyncio
import gc
import logging
import time
from statistics import median

from benchmarks.markdown import Table
from benchmarks.rig.plants import plant_bench
from benchmarks.rig.rig import Rig
from relaysim.bench.config.loader import plan_bench
from relaysim.bench.running.bench import RunningBench
from relaysim.clock import Clock
from relaysim.device.forcing import set_value
from relaysim.files.document import Document

_SIZES = (10, 50, 200, 500, 1000)
_ROUNDS = 7


def measure(rig: Rig) -> Table:
    logging.getLogger("relaysim").setLevel(logging.WARNING)
    rows = [asyncio.run(_row(size)) for size in (_SIZES[:3] if rig.quick else _SIZES)]
    headings = ["Feeders", "One load, ms", "Every current, ms", "Fault, ms", "Median step, ms", "p99", "Longest"]
    note = (
        "The first three are the CPU time from a change until every device shows it. The line has its turn between "
        "steps. The longest is the median over the rounds of each round's longest step."
    )
    return Table("Solving a plant", headings, rows, note)


class _TimedClock(Clock):
    """A manual clock that notes the CPU time of each timer."""

    def __init__(self) -> None:
        super().__init__()
        self.steps: list[float] = []

    def _fire_next(self, until: float) -> bool:
        began = time.thread_time()
        if fired := super()._fire_next(until):
            self.steps.append(1000 * (time.thread_time() - began))
        return fired


async def _row(feeders: int) -> list[str]:
    clock = _TimedClock()
    bench = RunningBench(clock)
    await bench.apply(plan_bench(Document(plant_bench(feeders), "bench")))
    # The daemon does the same once it has started.
    gc.collect()
    gc.freeze()
    plant = bench.devices["plant"].device

    def milliseconds(point: str, value: object) -> float:
        before = len(clock.steps)
        set_value(plant, plant.profile.find(point), value)
        clock.advance(0)
        return sum(clock.steps[before:])

    totals, longest = [], []
    for index in range(_ROUNDS):
        before = len(clock.steps)
        changes = [("load_1_kw", 40 + index), ("utility_voltage_percent", 101 + index % 2), ("bus_1_fault", "bcg")]
        totals.append([milliseconds(*change) for change in changes])
        milliseconds("bus_1_fault", "none")
        longest.append(max(clock.steps[before:]))
    await bench.close()
    steps = sorted(clock.steps)
    marks = (median(steps), steps[round(0.99 * (len(steps) - 1))], median(longest))
    return [
        f"{feeders:,}",
        *(f"{median(each):.1f}" for each in zip(*totals, strict=True)),
        *(f"{m:.2f}" for m in marks),
    ]
