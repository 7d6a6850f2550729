"""The data formats that the three Basler manuals share, which all send the low word first."""

import struct

from tests.support.masters import Master


def fp(value):
    high, low = struct.unpack(">HH", struct.pack(">f", value))
    return [low, high]


def li(value):
    return [value & 0xFFFF, value >> 16]


def asc(text, words):
    return list(struct.unpack(f">{words}H", text.encode().ljust(2 * words, b"\0")))


def float_of(words):
    low, high = words
    return struct.unpack(">f", struct.pack(">HH", high, low))[0]


class BaslerMaster(Master):
    """Reads whole values."""

    def word(self, register):
        return self.read(register)[0]

    def long(self, register):
        low, high = self.read(register, 2)
        return high << 16 | low

    def real(self, register):
        return float_of(self.read(register, 2))

    def text(self, register, count):
        return struct.pack(f">{count}H", *self.read(register, count)).rstrip(b"\0").decode()
