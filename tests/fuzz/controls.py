"""Targets: snapshots, and what users type after `relaysim set`. Each is taken, or refused with nothing changed."""

import functools
import json
from pathlib import Path

import yaml

from relaysim.bench.running.device import start_device
from relaysim.bench.running.snapshot import as_yaml, capture, read_snapshot
from relaysim.bench.stimulus.assignments import naming_targets, parse_assignments
from relaysim.bench.stimulus.signals import SignalSpec
from relaysim.bench.views import point_view
from relaysim.errors import RelaysimError
from relaysim.files.document import Document
from relaysim.pacing import at_once
from tests.fuzz.trees import ODD_SCALARS, mutate_bytes, mutate_tree
from tests.support.rig import Rig, shipped

_PROFILES = ("be1-851", "decs-250", "dgc-2020")
_SIGNALS = (
    "ramp to=1 seconds=2 from=0 repeat=true interval=0.5",
    "sine amplitude=5 period=2 mean=1",
    "noise amplitude=2 seed=1",
    "drift rate=0.5 from=1 seconds=2",
    "steps values=0,1,0 seconds=1 repeat=true",
    "steps values=1;0 times=0;1",
    "freeze seconds=1",
    "raw raw=8000",
    "raw raw=7FC00001 seconds=1",
)


def snapshot_file(dice, tally):
    profile = dice.choice(_PROFILES)
    rig = Rig(shipped(profile))
    (running,) = rig.running
    entry = {"profile": profile}
    for section in ("settings", "inputs"):
        values = _saved(profile)[section]
        entry[section] = {name: values[name] for name in dice.sample(sorted(values), min(len(values), 6))}
    tree = {"format": 1, "devices": {running.name: entry}}
    if dice.random() < 0.4:
        name = dice.choice([*entry["inputs"]])
        words = [dice.choice(["0000", "FFFF", "7F80", "8000"]) for _ in range(running.device.profile.find(name).words)]
        entry["inputs"][name] = dice.choice([{"raw": " ".join(words)}, dice.choice(ODD_SCALARS), 1])
        text = json.dumps(tree)
    elif dice.random() < 0.7:
        text = json.dumps(mutate_tree(dice, tree, ["raw", "signal", "settings", "inputs"]))
    else:
        text = mutate_bytes(dice, yaml.safe_dump(tree).encode()).decode(errors="replace")
    tally["inputs"] += 1
    try:
        (snapshot,) = read_snapshot(Document.parse(text, Path("s.yaml")), {running.name: running}).values()
        restored = at_once(snapshot.start(lambda saved: start_device(running.plan, rig.clock, saved)))
    except RelaysimError:
        tally["refused"] += 1
        return
    snapshot.overridden(restored.device)
    rig.clock.advance(1)
    # Whatever was loaded can be saved, and what is saved can be read.
    read_snapshot(Document.parse(as_yaml({restored: capture(restored)}), Path("s.yaml")), {running.name: running})
    tally["accepted"] += 1


def typed_values(dice, tally):
    rig = Rig(shipped(dice.choice(_PROFILES)))
    (running,) = rig.running
    device = running.device
    for _ in range(8):
        points = [dice.choice([*dice.choice([device.profile.points.values(), device.hooks.inputs])]) for _ in range(2)]
        written = {_name(dice, point): _typed(dice) for point in points[: dice.randint(1, 2)]}
        tally["inputs"] += 1
        before = _state(running)
        try:
            names = at_once(naming_targets(device.profile, written))
            assignments = parse_assignments(names, written, lambda _: device.raw, typed=True)
            running.assign(assignments)
        except RelaysimError as error:
            assert _state(running) == before, f"{written} was refused ({error}), and changed something"
            tally["refused"] += 1
            continue
        rig.clock.advance(0.3)
        json.dumps([point_view(running, each.target, {}) for each in assignments], allow_nan=False)
        # Signals with a tiny interval would make the rest of the case slow.
        running.stop_signals([each.target for each in assignments if dice.random() < 0.7])
        tally["accepted"] += 1


@functools.cache
def _saved(profile):
    (running,) = Rig(shipped(profile)).running
    return yaml.safe_load(as_yaml({running: capture(running)}))["devices"][running.name]


def _state(running):
    device = running.device
    device.run_together({refresh: None for *_, refresh in device.hooks.refreshers})
    return [bytes(table) for table in device.image.tables], set(device.image.holds), set(running.players)


def _name(dice, point):
    odd = [f"{point.name}.0", f"{point.name[:-1]}?", f"{point.register}-{point.register}", f"[{point.name}"]
    return dice.choice([point.name] * 12 + odd)


def _typed(dice):
    odd = str(dice.choice(ODD_SCALARS))
    if dice.random() < 0.4:
        return dice.choice(["0", "1", "1", "5", "-1", odd])
    words = dice.choice(_SIGNALS).split()
    at = dice.randrange(len(words))
    key = words[at].partition("=")[0]
    other_key = dice.choice(sorted(SignalSpec.file_keys()))
    words[at] = dice.choice([words[at], words[at], "", odd, f"{key}={odd}", f"{key}={odd}", f"{other_key}={odd}"])
    return " ".join(words)
