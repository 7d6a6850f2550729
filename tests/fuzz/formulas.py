"""Target: a profile with random formulas and reactions. It must be refused when it is read, or else run unharmed."""

import json
from pathlib import Path

from relaysim.behaviours.device_type import wire
from relaysim.errors import InputError
from relaysim.files.document import Document
from relaysim.formula.maths import FUNCTIONS
from relaysim.formula.timed import TIMED
from relaysim.profile.loading.loader import profile_from
from tests.support.rig import Rig

_INPUTS = {
    "a": {"register": 40001, "type": "int16"},
    "mode": {"register": 40002, "values": {"0": "off", "1": "auto", "2": "a+b"}},
    "word": {"register": 40003, "type": "bits16", "bits": {"0": "low", "15": "high"}},
    "go": {"register": 40004, "command": True},
    "f": {"register": 40005, "type": "double"},
    "tag": {"register": 40009, "type": "string(2)"},
}
_RESULTS = (
    {},
    {"type": "float", "range": [-5, 100]},
    {"type": "double"},
    {"type": "double", "access": "rw", "store": True},
    {"type": "int64", "scale": -0.001},
    {"type": "bits32"},
    {"type": "dp"},
    {"values": {"0": "off", "1": "auto"}},
)
_NUMBERS = ("0", "1", "2", "-1", "0.5", "1e-9", "1e-320", "64", "1e30", "1e299", "0xFFFFFFFFFFFFFFFF")
_TERMS = ("a", "f", "go", "word", "word.high", "(mode is auto)", "(tag == 'x')", "register(40001)", "(40003.2 or 0)")
_SIGNS = ("+", "-", "*", "/", "//", "%", "**", "&", "|", "<<", ">>", "<", "==", ">=", "and", "or")
_JUNK = (*"()\"',.^=@\\\0\n²٣", " is ", " not ", " if ", " in ", "tag", "auto", "__class__", "lambda:", "9" * 400)
_WORDS = (0, 0, 1, 2, 3, 0x7FF0, 0x7FFF, 0x8000, 0xFFFF, 0x4059)


def formulas(dice, tally):
    names = [f"r{index}" for index in range(dice.randint(1, 3))]
    points = dict(_INPUTS)
    for index, name in enumerate(names):
        text = _damaged(dice, _formula(dice, names[:index], names, 3))
        points[name] = {"register": 40010 + 4 * index, "formula": text, **dice.choice(_RESULTS)}
    reactions = [_reaction(dice, names) for _ in range(dice.choice([0, 0, 1, 2]))]
    text = json.dumps({"rules": {"unassigned_read": "zero"}, "points": points, "reactions": reactions})
    tally["inputs"] += 1
    try:
        try:
            device_type = wire(profile_from(Document.parse(text, Path("user.yaml"))))
        except InputError:
            tally["refused"] += 1
            return
        _run(dice, Rig(device_type))
    except BaseException as error:
        error.add_note(text)
        raise
    tally["accepted"] += 1


def _run(dice, rig):
    for _ in range(10):
        address, count = dice.choice([(0, 1), (0, 1), (1, 1), (2, 1), (3, 1), (4, 4), (8, 1), (9, 4)])
        words = b"".join(dice.choice(_WORDS).to_bytes(2) for _ in range(count))
        assert rig.ask(bytes([16, 0, address, 0, count, 2 * count]) + words) != b"\x90\x04"
        rig.clock.advance(dice.choice([0, 0.001, 0.3, 2]))
        assert len(rig.ask(b"\3\0\0\0\x18")) == 50


def _formula(dice, earlier, everything, depth):
    """Without `everything`, it has no function of time."""
    kind = dice.random() if depth else 0

    def part(names=earlier):
        return _formula(dice, names, everything, depth - 1)

    if kind < 0.25:
        return dice.choice([*_NUMBERS, *_TERMS, *earlier * 4])
    if kind < 0.55:
        return f"({part()} {dice.choice(_SIGNS)} {part()})"
    if kind < 0.62:
        return f"({part()} if {dice.choice(['', 'not ', '-', '~'])}{part()} else {part()})"
    name, function = dice.choice([*(TIMED if everything and kind > 0.75 else FUNCTIONS).items()])
    names = everything if name in ("ramp", "integral", "lag") else earlier
    count = dice.choice([function.least, min(function.most, 3)])
    return f"{name}({', '.join(part(names) for _ in range(count))})"


def _damaged(dice, text):
    if dice.random() < 0.85:
        return text
    at = dice.randint(0, len(text))
    return text[:at] + dice.choice(_JUNK) + text[at + dice.choice([0, 0, 1, 5]) :]


def _reaction(dice, names):
    sets = {"set": {dice.choice(["a", "f", "go", "mode", "word.low", names[0]]): _formula(dice, names, [], 1)}}
    if dice.random() < 0.5:
        return {"when": _formula(dice, names, names, 2), **sets}
    write = {"write": dice.choice([*_INPUTS]), "when": _formula(dice, names, [], 2)}
    return write | dice.choice([sets, {"refuse": 6}])
