"""Target: a user's profile that wires a shipped behaviour to other points, or changes the points under it.

It must be refused when it is read, or else run without a failure.
"""

import functools
import json
from collections import Counter
from dataclasses import replace
from pathlib import Path

from relaysim.behaviours.device_type import wire
from relaysim.errors import InputError
from relaysim.files.document import Document
from relaysim.profile.loading.builder import build_profile
from relaysim.profile.loading.loader import locate_profile
from relaysim.profile.loading.merging import MergedProfile
from relaysim.profile.schema import ProfileSpec
from tests.fuzz.devices import wired_points
from tests.fuzz.exercise import exercise
from tests.fuzz.trees import plain, slots
from tests.support.rig import Rig, shipped

_TYPES = (
    "float",
    "double",
    "int16",
    "int64",
    "uint8",
    "uint64",
    "bits32",
    "dp",
    "char",
    "bit",
    "string(4)",
    "block(30)",
)
_NUMBERS = (0, 0, -1, 1, 0.5, 1e-9, 1e-320, 70000, 1e12, 1e308, -1e308)
_DATES = ("0001-01-01", "9999-12-31")
_CLEARED = {"range": None, "default": None, "step": None, "range_by": None}


def wiring(dice, tally):
    name = dice.choice(["be1-851", "be1-851", "decs-250", "dgc-2020"])
    base = shipped(name)
    behaviours = {entry.name: plain(entry.document.data[entry.name]) for entry in base.profile.behaviours}
    index = dice.randrange(len(behaviours))
    chosen, usual = list(behaviours)[index], wired_points(base.behaviours[index][1])
    points = {"odd": _retyped(dice, 0) | _oddities(dice)}
    for _ in range(dice.choice([1, 1, 1, 2])):
        if dice.random() < 0.3 or not behaviours[chosen]:
            point = dice.choice(usual).name.partition("@")[0]
            points[point] = (
                _CLEARED | dice.choice([_retyped(dice, len(points)), {"values": None}, {}]) | _oddities(dice)
            )
        else:
            _rewire(dice, behaviours[chosen], [point.name for point in usual], list(base.profile.points))
    others = [each for each in behaviours if each != chosen] if dice.random() < 0.85 else []
    kept = {each: keys for each, keys in behaviours.items() if each not in others}
    text = json.dumps({"tables": {"holding": {"size": 65536}}, "points": points, "behaviours": kept})
    tally["inputs"] += 1
    try:
        device_type = wire(_extend(name, text, others))
    except InputError:
        tally["refused"] += 1
        return
    try:
        focus = wired_points(device_type.behaviours[list(kept).index(chosen)][1])
        changed = [point for point in focus if point.name in points or point.name not in {p.name for p in usual}]
        exercise(dice, Rig(device_type), focus + changed * (len(focus) // 4 + 1), 200, Counter())
    except BaseException as error:
        error.add_note(f"{name} with {json.dumps(points)} and {chosen}: {json.dumps(behaviours[chosen])[:1500]}")
        raise
    tally["accepted"] += 1


def _retyped(dice, index):
    kind = dice.choice(_TYPES)
    return {"type": kind} | ({"internal": True} if kind == "bit" else {"register": 465001 + 100 * index})


def _oddities(dice):
    return dice.choice(
        [{}] * 8
        + [
            {"scale": 0.001},
            {"scale": -2},
            {"scale": 1e9},
            {"offset": 0.5},
            {"banks": 3},
            {"banks": 1},
            {"access": "w"},
        ]
        + [{"command": True}, {"bits": {"0": "low", "15": "high"}}, {"values": {"1": "one", "2": "two"}}]
    )


def _rewire(dice, keys, usual, everything):
    container, key = dice.choice(slots(keys))
    old, other = container[key], dice.choice(["odd"] * 4 + [dice.choice(usual), dice.choice(everything)])
    if dice.random() < 0.1:
        del container[key]
    elif isinstance(old, list):
        container[key] = dice.choice([[], old[:1], old * 2, [*old, other]])
    elif isinstance(old, dict):
        container[key] = {other: dice.choice(list(old.values()))} if old and dice.random() < 0.7 else {}
    elif key == "epoch":
        container[key] = dice.choice(_DATES)
    elif str(old)[:1].isalpha() and dice.random() < 0.85:
        container[key] = other + (".0" if dice.random() < 0.1 else "")
    else:
        container[key] = dice.choice([*_NUMBERS, other])


def _extend(name, text, removed):
    """As `extends` does, but for speed the shipped file is parsed once, and a lone behaviour gets few points."""
    document, merged = Document.parse(text, Path("user.yaml")), MergedProfile()
    merged.lay_over(*_parsed(name))
    merged.lay_over(document.validate(ProfileSpec), document)
    if removed:
        merged.panel, merged.reactions = None, []
        merged.behaviours = {key: entry for key, entry in merged.behaviours.items() if entry.name not in removed}
        needed = {entry.spec.range_by for entry in merged.points.values()}
        needed |= {*{entry.section: key for key, entry in merged.points.items()}.values()}
        merged.points = {
            key: replace(entry, spec=entry.spec.model_copy(update={"formula": None}))
            for key, entry in merged.points.items()
            if key in needed or key.partition("{")[0] in text
        }
    return build_profile("user", merged)


@functools.cache
def _read(name):
    document = Document.read(locate_profile(name))
    return document.validate(ProfileSpec), document


def _parsed(name):
    spec, document = _read(name)
    document.problems.clear()
    document.notes.clear()
    return spec, document
