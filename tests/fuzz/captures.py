"""Targets: the readers of captures and logs, and all that `clone` and `compare` make of what they read."""

import tempfile
from contextlib import closing
from pathlib import Path

import dpkt

from relaysim.clone.cloning import Base, make_clone
from relaysim.clone.recording import Recorder, moving_points
from relaysim.clone.sources import Gathered
from relaysim.clone.traffic.capture import read_capture
from tests.clone.log_layouts import LAYOUTS, log_of, rows
from tests.clone.support import Conversation, answer, read, write_capture
from tests.fuzz.trees import mutate_bytes

_SAMPLE = Path(__file__).with_name("samples") / "profile.yaml"


def _pairs(dice):
    """Queries with replies of the right size, which need not make sense together."""
    pairs = []
    for _ in range(dice.choice([1, 1, 1, 6, 20])):
        function, address = dice.choice([1, 2, 3, 3, 3, 4]), dice.choice([0, 1, 2, 5, 9, 20, 65535])
        count = dice.choice([0, 1, 1, 2, 2, 4, 9, 40, 125])
        words = [dice.choice([0, 0xFFFF, 0x7F80, 0x4142, dice.randrange(65536)]) for _ in range(count)]
        query, reply = read(address, count, function), answer(words, function)
        if function < 3:
            reply = bytes([function, (count + 7) // 8]) + dice.randbytes((count + 7) // 8)
        if dice.random() < 0.25:
            query = reply = bytes([dice.choice([5, 6, 8])]) + query[1:3] + dice.randbytes(2)
        if dice.random() < 0.1:
            query, reply = dice.choice([(b"\x11", b"\x11\x02"), (b"\x2b\x0e\1\0", b"\x2b\x0e\1\1\0\0\1\0\2")])
            reply += dice.randbytes(2)
        if dice.random() < 0.25:
            reply = bytes([query[0] | 0x80, dice.choice([0, 1, 2, 2, 3, 4, 6, 11, 255])])
        pairs.append((query, reply))
    return pairs


def _clone(dice, tally, path):
    """No content raises an error, and whatever is found makes a profile that loads."""
    if dice.random() < 0.8:
        path.write_bytes(mutate_bytes(dice, path.read_bytes()))
    with closing(Recorder()) as recorder:
        gathered = Gathered(recorder)
        for exchange in read_capture(path, gathered.skipped):
            gathered.add(exchange)
        devices = [seen for seen in gathered.devices.values() if seen.is_device]
        for seen in devices:
            base = Base.load(str(_SAMPLE)) if dice.random() < 0.4 else None
            clone = make_clone(seen, path.with_suffix(".yaml"), path.name, base, None)
            assert base or not any(mismatch.points for mismatch in clone.mismatches), "a value was not kept"
            recorder.to_csv({point.name: (seen, point) for point in moving_points(clone.profile, seen)})
    tally.update(["inputs", "accepted" if devices else "refused"])


def hex_log(dice, tally):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log"
        path.write_text(log_of(dice.choice(list(LAYOUTS)), _pairs(dice)), dice.choice(["utf-8", "utf-8", "utf-16"]))
        _clone(dice, tally, path)


def packet_capture(dice, tally):
    conversation = Conversation(start=dice.randrange(2**32)).open()
    for pair in _pairs(dice):
        conversation.ask(*pair, dice.randrange(2))
    packets = [
        (time, mutate_bytes(dice, data) if dice.random() < 0.05 else data) for time, data in conversation.packets
    ]
    with tempfile.TemporaryDirectory() as folder:
        path = write_capture(Path(folder) / "capture", packets, dice.choice([dpkt.pcap.Writer, dpkt.pcapng.Writer]))
        if dice.random() < 0.25:
            path.write_text(
                "".join(rows(data, lambda at, row: f"{at:04x}  {row.hex(' ')}") + "\n" for _, data in packets)
            )
        _clone(dice, tally, path)
