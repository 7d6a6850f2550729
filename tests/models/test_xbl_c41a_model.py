"""The XBL-C41A: four separate areas of plain memory."""

import struct

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule

from tests.models.machine import RUNS
from tests.support.rig import Rig, shipped

pytestmark = pytest.mark.long

BITS, WORDS = 16384, 10240
# By the function that reads it: an area's size, and the first digit of its numbers.
AREAS = {1: (BITS, 0), 2: (BITS, 1), 3: (WORDS, 4), 4: (WORDS, 3)}
MOST = {1: 2000, 2: 2000, 3: 125, 4: 125, 15: 1968, 16: 120}

# Few places, so that reads meet earlier writes, at both ends of each area.
ADDRESSES = st.sampled_from([0, WORDS - 125, WORDS - 9, BITS - 2000, BITS - 9, 65520]).flatmap(
    lambda base: st.integers(base, base + 10)
)
UNITS = st.sampled_from([1, 1, 1, 1, 0, 2])


def packed(bits):
    return sum(bit << index for index, bit in enumerate(bits)).to_bytes((len(bits) + 7) // 8, "little")


class Plc(RuleBasedStateMachine):
    """Keeps the four areas as lists."""

    def __init__(self):
        super().__init__()
        self.rig = Rig(shipped("xbl-c41a"))
        self.areas = {function: [0] * size for function, (size, _) in AREAS.items()}

    def refusal(self, function, area, address, count):
        if not 1 <= count <= MOST.get(function, 1):
            return bytes([function | 0x80, 3])
        return bytes([function | 0x80, 2]) if address + count > len(self.areas[area]) else None

    def write(self, request, area, address, items, unit):
        refusal = self.refusal(request[0], area, address, len(items))
        assert self.rig.ask(request, unit) == (refusal or request[:5] if unit == 1 else None)
        if not refusal and unit in (0, 1):
            self.areas[area][address : address + len(items)] = items
        for each in AREAS:
            self.read(each, max(address - 1, 0), min(len(items) + 2, MOST[each]), 1)

    @rule(
        function=st.integers(1, 4),
        address=ADDRESSES,
        count=st.sampled_from([0, 1, 9, 125, 126, 2000, 2001]),
        unit=UNITS,
    )
    def read(self, function, address, count, unit):
        items = self.areas[function][address : address + count]
        data = packed(items) if function < 3 else struct.pack(f">{len(items)}H", *items)
        expected = self.refusal(function, function, address, count) or bytes([function, len(data)]) + data
        assert self.rig.ask(struct.pack(">BHH", function, address, count), unit) == (expected if unit == 1 else None)

    @rule(address=ADDRESSES, on=st.booleans(), unit=UNITS)
    def force_a_coil(self, address, on, unit):
        self.write(struct.pack(">BHH", 5, address, 0xFF00 * on), 1, address, [int(on)], unit)

    @rule(address=ADDRESSES, word=st.integers(0, 65535), unit=UNITS)
    def preset_a_register(self, address, word, unit):
        self.write(struct.pack(">BHH", 6, address, word), 3, address, [word], unit)

    @rule(
        address=ADDRESSES,
        count=st.sampled_from([0, 1, 7, 8, 9, 17, 1968, 1969]),
        pattern=st.integers(0, 8191),
        unit=UNITS,
    )
    def force_coils(self, address, count, pattern, unit):
        bits = [pattern >> index % 13 & 1 for index in range(count)]
        self.write(struct.pack(">BHHB", 15, address, count, (count + 7) // 8) + packed(bits), 1, address, bits, unit)

    @rule(
        address=ADDRESSES, count=st.sampled_from([0, 1, 2, 9, 120, 121, 123]), first=st.integers(0, 65535), unit=UNITS
    )
    def preset_registers(self, address, count, first, unit):
        words = [(first + 257 * index) % 65536 for index in range(count)]
        self.write(struct.pack(f">BHHB{count}H", 16, address, count, 2 * count, *words), 3, address, words, unit)

    @rule(area=st.integers(1, 4), address=st.integers(0, 10), number=st.integers(0, 65535))
    def run_the_plc_program(self, area, address, number):
        self.areas[area][address] = number % 2 if area < 3 else number
        self.rig.set(f"{AREAS[area][1]}{address + 1:04}", self.areas[area][address])
        self.read(area, 0, 16, 1)

    @rule(function=st.sampled_from([7, 8, 11, 12, 17, 22, 23, 43]))
    def ask_for_another_function(self, function):
        assert self.rig.ask(bytes([function, 0, 0, 0, 0])) == bytes([function | 0x80, 1])


TestPlc = Plc.TestCase
TestPlc.settings = RUNS
