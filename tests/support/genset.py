"""A DGC-2020 on a virtual port with a manual clock, driven by an independent master."""

import struct
from contextlib import contextmanager

from relaysim import Bench
from tests.support.basler import BaslerMaster

DEVICE = "dgc-2020"
READY, CRANKING, RESTING, RUNNING, ALARM, PRESTART, COOLING = range(1, 8)
START, STOP, RUN, OFF, AUTO, OPEN, CLOSE = 43752, 43754, 43756, 43758, 43760, 43764, 43766
MAINS_OPEN, MAINS_CLOSE = 43768, 43770


class Genset:
    """What a SCADA screen would ask of the controller, by the manual's register numbers."""

    def __init__(self, bench: Bench, master: BaslerMaster) -> None:
        self.bench, self.master = bench, master
        self.read, self.write, self.write_one, self.wait = master.read, master.write, master.write_one, bench.advance
        self.word, self.long, self.real = master.word, master.long, master.real

    def dp(self, register: int, count: int = 1) -> list[int]:
        words = self.read(register, 2 * count)
        return [10000 * high + low for high, low in zip(words[::2], words[1::2], strict=True)]

    def signed(self, register: int, count: int = 1) -> list[int]:
        return list(struct.unpack(f"<{count}i", struct.pack(f"<{2 * count}H", *self.read(register, 2 * count))))

    def breakers(self, after: float = 0) -> list[int]:
        """The generator's and the mains'."""
        self.wait(after)
        return self.signed(42050, 2)

    def state(self, after: float = 0) -> int:
        self.wait(after)
        legacy = self.word(40374)
        assert self.long(44880) == legacy
        return legacy

    def command(self, register: int) -> None:
        self.write(register, [1, 0])

    def set(self, point: str, value: float | str) -> None:
        self.bench.set(DEVICE, point, value)

    def start(self, load: float | None = None) -> None:
        self.command(START)
        self.wait(15)
        if load is not None:
            self.set("load", load)
            self.command(CLOSE)
            self.wait(0.1)


@contextmanager
def running_genset(**options):
    with Bench(DEVICE, manual_clock=True, **options) as bench, BaslerMaster(bench.port) as master:
        yield Genset(bench, master)
