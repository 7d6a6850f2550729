"""Target: a bench file's `plant` section. It must be refused when it is read, or else run unharmed."""

import asyncio
import contextlib
import json

from relaysim.bench.commands import BenchCommands
from relaysim.bench.config.loader import plan_bench
from relaysim.bench.running.bench import RunningBench
from relaysim.clock import Clock
from relaysim.errors import InputError, RelaysimError
from relaysim.files.document import Document
from relaysim.plant import schema
from relaysim.plant.points import FAULT_TYPES
from tests.fuzz.trees import mutate_tree
from tests.support.plants import GENSET, STANDBY, example
from tests.support.rig import shipped

_SPECS = (schema.PlantSpec, schema.UtilitySpec, schema.GeneratorSpec, schema.TransformerSpec, schema.FeederSpec)
_KEYS = [key for spec in _SPECS for key in spec.file_keys()]
_NUMBERS = (0, 0, 1, -1, 0.1, 30, 150, 1000, 1_000_000)
_ODD_DOUBLES = ("7FF0 0000 0000 0000", "FFF0 0000 0000 0000", "FFFF FFFF FFFF FFFF", "0000 0000 0000 0001")
_ACTIONS = (
    ("genset", {"mode": "run", "close_when_stable": "on"}),
    ("genset", {"mode": "off"}),
    ("genset", {"gen_breaker_status": "closed"}),
    ("genset", {"mains_breaker_status": "closed"}),
    ("genset", {"gen_frequency": 1e30}),
    ("exciter", {"control_mode_status": "fcr"}),
    ("exciter", {"operating_mode_select": "var"}),
    ("exciter", {"unit_mode_status": "stop"}),
    ("exciter", {"rated_power": 1}),
    ("exciter", {"gen_rated_voltage": 500000}),
    ("exciter", {"machine_reactive_power": -1e30}),
)


def plant_section(dice, tally):
    bench = example(dice.choice([GENSET, STANDBY]), "unused")
    if dice.random() < 0.8:
        mutate_tree(dice, bench["plant"], _KEYS)
    tally["inputs"] += 1
    try:
        plan = plan_bench(Document(bench, "bench"), shipped)
    except InputError:
        tally["refused"] += 1
        return
    tally["accepted"] += 1
    asyncio.run(_run(dice, plan))


async def _run(dice, plan):
    commands = BenchCommands(RunningBench(Clock()))
    plan.ports.clear()
    await commands.bench.apply(plan)
    own = plan.devices["plant"].device_type
    inputs = [name for name, point in own.profile.points.items() if point not in own.modelled]
    for _ in range(8):
        name, odd = dice.choice(inputs), {"raw": dice.choice(_ODD_DOUBLES)}
        value = dice.choice(FAULT_TYPES if name.endswith("_fault") else [*_NUMBERS, odd, odd])
        with contextlib.suppress(RelaysimError):
            await commands.set_many(*(dice.choice(_ACTIONS) if dice.random() < 0.3 else ("plant", {name: value})))
        commands.bench.clock.advance(dice.choice([0, 0.1, 0.1, 3]))
        json.dumps([await commands.plant(), await commands.plant_events()], allow_nan=False)
    await commands.bench.close()
