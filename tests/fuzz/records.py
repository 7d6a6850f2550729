"""Target: the reader of COMTRADE records. It gives steps that the relay takes, or raises RelaysimError."""

import tempfile
from pathlib import Path

from relaysim.behaviours.relay.phasors import from_text
from relaysim.errors import RelaysimError
from relaysim.replay.playback import load_replay
from tests.fuzz.trees import mutate_bytes
from tests.support.records import GROUND_FAULT, LOAD, PACKING, write_record

_FIELDS = (b"", b"0", b"-1", b"nan", b"inf", b"1e308", b"1e-320", b"99999", b"999999999999", b"S", b"kA", b"IA", b"2")


def comtrade_record(dice, tally):
    with tempfile.TemporaryDirectory() as folder:
        path = write_record(
            Path(folder) / "fault.cfg",
            [(0.03, LOAD), (0.03, GROUND_FAULT)],
            kind=dice.choice(["ASCII", *PACKING]),
            year=dice.choice(["1991", "1999", "2013"]),
            ratio=dice.choice([None, 120]),
            stamped=dice.random() < 0.5,
        )
        changed = dice.choice([path, path, path.with_suffix(".dat")])
        changed.write_bytes(dice.choice([mutate_bytes, _with_odd_field])(dice, changed.read_bytes()))
        if dice.random() < 0.2:
            parts = [b"--- file type: CFG ---\n", path.read_bytes(), b"\n--- file type: DAT BINARY: 1 ---\n"]
            path = path.with_suffix(".cff")
            path.write_bytes(b"".join(parts) + path.with_suffix(".dat").read_bytes())
        tally["inputs"] += 1
        try:
            replay = load_replay(path, dice.choice([(), (), "123", ("IA", "IB", "IC")]))
        except RelaysimError:
            tally["refused"] += 1
            return
        assert all(len(step) <= 64 and len(from_text(step)) == 3 for step in replay.steps)
        assert replay.times == sorted(replay.times)
        assert replay.times[-1] < replay.seconds
        tally["accepted"] += 1


def _with_odd_field(dice, data):
    lines = [line.split(b",") for line in data.split(b"\r\n")]
    line = dice.choice(lines)
    line[dice.randrange(len(line))] = dice.choice(_FIELDS)
    return b"\r\n".join(map(b",".join, lines))
