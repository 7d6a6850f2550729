"""How the time to solve a plant grows with its feeders, and how long one step of the work keeps the loop."""

import asyncio
import gc
import logging
import time
from statistics import median
from typing import Any

from benchmarks.markdown import Table
from benchmarks.rig.rig import Rig
from relaysim.bench.config.loader import plan_bench
from relaysim.bench.running.bench import RunningBench
from relaysim.clock import Clock
from relaysim.device.forcing import set_value
from relaysim.files.document import Document

_SIZES = (10, 50, 200, 500, 1000)
_ROUNDS = 7
_UNITS_ON_A_PORT = 247
_FEEDERS_ON_A_BOARD = 10
_RELAY = {"phase_ct_ratio": 40, "oc_51p_pickup": 8, "oc_51p_time_dial": 2}


def plant_bench(feeders: int, port: dict[str, Any] | None = None) -> dict[str, Any]:
    """A bench with a utility and this many feeders, each with a relay and a load, ten to a switchboard.

    `port` holds the keys of the first port; relays beyond its 247 go on free TCP ports. Feeder N has `relay_N`
    (unit N), `bus_N` and `load_N`. A change of `utility_voltage_percent` moves every relay.
    """
    plant: dict[str, Any] = {"buses": {"grid": 13800}, "utility": {"bus": "grid", "fault_mva": 500}}
    plant |= {"transformers": {}, "feeders": {}, "loads": {}}
    ports: list[dict[str, Any]] = []
    for index in range(feeders):
        number, board = index + 1, f"board_{index // _FEEDERS_ON_A_BOARD + 1}"
        plant["buses"] |= {board: 480, f"bus_{number}": 480}
        plant["transformers"][f"to_{board}"] = {"from": "grid", "to": board, "kva": 1000}
        cable = {"relay": f"relay_{number}", "r_ohms": 0.03, "x_ohms": 0.02}
        plant["feeders"][f"feeder_{number}"] = {"from": board, "to": f"bus_{number}", **cable}
        plant["loads"][f"load_{number}"] = {"bus": f"bus_{number}", "kw": 30 + index % 40}
        if index % _UNITS_ON_A_PORT == 0:
            ports.append({**(port if port and not ports else {"tcp": f"127.0.0.{len(ports) + 1}:0"}), "devices": []})
        relay = {"name": f"relay_{number}", "profile": "be1-851", "values": dict(_RELAY)}
        ports[-1]["devices"].append({**relay, "unit": index % _UNITS_ON_A_PORT + 1})
    return {"ports": ports, "plant": plant}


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
