"""What a slave must do with each kind of traffic on a shared line. The benchmark scores its peers on these too.

The slave is unit 1 at 9600 baud with tolerant timing, and has holding registers 0 to 299, all 0.
Bursts are 30 ms apart unless a case says otherwise. Unit 9 is somebody else.
"""

import random
import time
from dataclasses import dataclass

from tests.support.masters import rtu


@dataclass(frozen=True)
class Case:
    """Bursts of bytes, and the reply that they must get."""

    name: str
    bursts: list[bytes]
    reply: bytes = b""
    pause: float = 0.030
    # A query and its reply that show what the bursts left behind.
    check: tuple[bytes, bytes] | None = None


QUERY, REPLY = rtu("01 03 0000 0002"), rtu("01 03 04 0000 0000")
OTHER_QUERY, OTHER_REPLY = rtu("09 03 0000 0002"), rtu("09 03 04 1234 5678")
LONG_WRITE = rtu("01 10 0064 0078 F0" + "0000" * 120)
BAD_COUNT = rtu("01 90 03")

CASES = [
    Case("3 bytes of noise, then a query", [b"\xff\x13\x37", QUERY], REPLY),
    Case("300 bytes of noise, then a query", [random.Random(1).randbytes(300), QUERY], REPLY),
    Case("half a function 16 frame, then a query", [rtu("01 10 000A 0004 08" + "1111" * 4)[:9], QUERY], REPLY),
    Case("a bad CRC, then a query", [QUERY[:-1] + b"\x55", QUERY], REPLY),
    Case("a query for another unit", [OTHER_QUERY]),
    Case("a malformed query for another unit", [rtu("09 10 0000 0002 02 0001")]),
    Case("a query for another unit, then ours", [OTHER_QUERY, QUERY], REPLY),
    Case("another unit's query and reply, then ours", [OTHER_QUERY, OTHER_REPLY, QUERY], REPLY),
    Case("those three in one burst", [OTHER_QUERY + OTHER_REPLY + QUERY], REPLY),
    Case("a query in two pieces 16 ms apart", [QUERY[:4], QUERY[4:]], REPLY, 0.016),
    Case(
        "a 249-byte write in 62-byte pieces 16 ms apart",
        [LONG_WRITE[start : start + 62] for start in range(0, 249, 62)],
        rtu("01 10 0064 0078"),
        0.016,
    ),
    Case("a query in two pieces 300 ms apart", [QUERY[:4], QUERY[4:]], pause=0.300),
    Case("function 0x41", [rtu("01 41 1234")], rtu("01 C1 01")),
    Case("a byte count that disagrees with the quantity", [rtu("01 10 000A 0002 02 0001")], BAD_COUNT),
    Case("a byte count that disagrees with the length", [rtu("01 10 000A 0002 04 0001")], BAD_COUNT),
    Case("a broadcast write", [rtu("00 10 0014 0001 02 ABCD")], check=(rtu("01 03 0014 0001"), rtu("01 03 02 ABCD"))),
    Case("a malformed broadcast", [rtu("00 10 000A 0002 02 0001")]),
    Case("an exception frame with our address", [rtu("01 83 02")]),
]


def play(case, line):
    """What the slave sent, and what it should have."""
    for index, burst in enumerate(case.bursts):
        time.sleep(case.pause if index else 0)
        line.send(burst)
    heard = line.receive(len(case.reply), 2) + line.receive(timeout=0.25)
    if case.check is None:
        return heard, case.reply
    return heard + line.exchange(case.check[0], len(case.check[1]), 2), case.reply + case.check[1]
