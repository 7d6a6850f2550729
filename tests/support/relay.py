"""A BE1-851 on a manual clock with a master on its port, and the manual's data formats."""

import struct
from contextlib import contextmanager

from relaysim import Bench
from tests.support.masters import Master

NAME = "be1-851"


def fp(value):
    high, low = struct.unpack(">HH", struct.pack(">f", value))
    return [low, high]


def li(value):
    return [value & 0xFFFF, value >> 16]


def asc(text, words):
    return list(struct.unpack(f">{words}H", text.encode().ljust(2 * words, b"\0")))


class RelayMaster(Master):
    def word(self, register):
        return self.read(register)[0]

    def char(self, register):
        return chr(self.word(register))

    def bit(self, register, number):
        return self.word(register) >> number & 1

    def floats(self, register, count=1):
        """At the relay's pitch of three registers."""
        words = self.read(register, 3 * count - 1)
        return [struct.unpack(">f", struct.pack(">HH", words[i + 1], words[i]))[0] for i in range(0, len(words), 3)]

    def text(self, register, count):
        return struct.pack(f">{count}H", *self.read(register, count)).rstrip(b"\0").decode()

    def operate(self, select, character):
        self.write(select, [ord(character)] * 2)

    def log_on(self, password=""):
        self.write(40002, [*asc(password, 4), 1])

    def exit(self, character):
        self.write_one(40001, ord(character))

    def error(self):
        return self.text(49835, 20)


class Relay:
    def __init__(self, bench, master):
        self.bench, self.master, self.advance = bench, master, bench.advance

    def get(self, point):
        return self.bench.get(NAME, point)

    def set(self, **values):
        for point, value in values.items():
            self.bench.set(NAME, point, value)


@contextmanager
def running_relay(state_dir=None, unit=1, **values):
    bench = Bench(NAME, values=values, manual_clock=True, state_dir=state_dir, tcp=True)
    with bench, RelayMaster(bench.port, unit) as master:
        yield Relay(bench, master), master
