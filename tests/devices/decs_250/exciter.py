"""The DECS-250's registers by the manual's numbers, and a master that works them."""

import math
import struct

from pytest import approx

from relaysim import Bench
from tests.support.basler import BaslerMaster, fp

DECS = "decs-250"
VOLTS, AMPS, _, KW, KVAR, POWER_FACTOR, HERTZ, BUS_HERTZ, BUS_VOLTS, FIELD_VOLTS, FIELD_AMPS = range(47257, 47279, 2)
NULL_BALANCE, LEDS, STATUS_1, PERCENT, LATCHED_1, STATUS_2, LATCHED_2 = 47287, 47295, 47297, 47300, 47303, 47306, 47307
START_STOP, AVR_FCR, PF_VAR, TRACKING, PRE_POSITION, RAISE, LOWER, _, LIMITERS = range(47561, 47570)
PF_VAR_STATUS, STARTED, CONTROL_MODE = range(47571, 47574)
COMPENSATION, RESET, FCR_SETPOINT = 47578, 47579, 47621
IN_OEL, IN_UEL, IN_FCR, AT_LOWER, AT_UPPER = 1 << 5, 1 << 6, 1 << 7, 1 << 9, 1 << 10
LOSS_OF_FIELD, IN_SCL = 1, 2
SETTLE = 10


class Exciter:
    """A bench and a master on it."""

    def __init__(self, bench: Bench, master: BaslerMaster) -> None:
        self.bench = bench
        self.master = master
        self.word, self.number = master.word, master.real

    def command(self, register: int, value: int = 1, wait: float = SETTLE) -> None:
        self.master.write_one(register, value)
        self.bench.advance(wait)

    def write_number(self, register: int, value: float) -> None:
        self.master.write(register, fp(value))
        self.bench.advance(SETTLE)

    def set(self, **values: object) -> None:
        for point, value in values.items():
            self.bench.set(DECS, point, value)
        self.bench.advance(SETTLE)

    def assert_metering_agrees(self) -> None:
        words = self.master.read(47251, 32)
        *phases, volts, amps, kva, kw, kvar, factor = struct.unpack("<16f", struct.pack("<32H", *words))[:9]
        assert phases == [volts] * 3
        assert kva == approx(math.sqrt(3) * volts * amps / 1000, abs=0.01)
        assert kva == approx(math.hypot(kw, kvar), abs=0.01)
        assert kw == approx(kva * abs(factor), abs=0.01)
        assert kvar == approx(kva * math.sin(math.radians(self.number(47281))), abs=0.01)
        assert (factor < 0) == (kvar < 0) or not kw
