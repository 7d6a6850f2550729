"""What the four models share: a register map, the order of checks, and a master that compares each reply.

The numbers are the manuals', typed in here. Nothing is taken from the profiles but starting values,
which the manuals do not give.
"""

import struct
from collections.abc import Callable
from dataclasses import dataclass

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule

from tests.support.basler import asc, float_of, fp
from tests.support.rig import Rig, shipped

RUNS = settings(max_examples=60, stateful_step_count=50)
MASTERS = st.sampled_from([0, 1, 1, 1, 2])
# No few of these add up to a time-out exactly, where a model could not know which side it is on.
WAITS = st.sampled_from([0.701, 17.303, 31.107, 283.009])


class Refused(Exception):
    """By the model, with the exception code."""


def low_first(number, code="f"):
    high, low = struct.unpack(">HH", struct.pack(f">{code}", number))
    return (low, high)


def text(characters, words):
    return tuple(asc(characters, words))


@dataclass(frozen=True)
class Value:
    """What a value of the map allows a master to write."""

    words: int
    allows: Callable[[tuple], bool]
    # Worth writing: at the limits, between them and beyond them.
    samples: tuple
    writable: bool = True


def word(low, high):
    samples = {max(low - 1, 0), low, (low + high) // 2, high, min(high + 1, 65535)}
    return Value(1, lambda words: low <= words[0] <= high, tuple((each,) for each in sorted(samples)))


def one_of(*options):
    size = len(options[0])
    return Value(size, lambda words: words in options, (*options, (0x0107,) * size))


def float32(low, high, *extras):

    def allows(words):
        return float_of(fp(low)) <= float_of(words) <= float_of(fp(high)) or float_of(words) in extras

    numbers = (low, high, (low + high) / 2, low + 0.25, *extras, low - 0.01, high * 1.001, float("nan"), float("inf"))
    return Value(2, allows, tuple(map(low_first, numbers)))


def read_only(words):
    return Value(words, lambda _: False, ((0,) * words,), writable=False)


def writes(values):
    """A register and words: one sample, a part of one, or a run over several neighbours."""

    @st.composite
    def strategy(draw):
        start = register = draw(st.sampled_from(sorted(values)))
        words = ()
        for _ in range(draw(st.sampled_from([1, 1, 2, 3, 6]))):
            if register in values:
                words += draw(st.sampled_from(values[register].samples))
                register += values[register].words
        front, back = draw(st.sampled_from([(0, 0)] * 8 + [(1, 0), (0, 1)])) if len(words) > 1 else (0, 0)
        return start + front, words[front : len(words) - back]

    return strategy()


class BaslerMachine(RuleBasedStateMachine):
    """A subclass gives the device's map and rules, and adds what its registers do."""

    profile: str
    values: dict[int, Value]
    keeps_earlier: bool
    broadcasts: tuple[int, ...]
    can_listen_only: bool

    def __init__(self):
        super().__init__()
        self.rig = Rig(shipped(self.profile))
        self.now = 0.0
        self.listening_only = False

    def read(self, register, count=1, master=0):
        reply = self.rig.ask(struct.pack(">BHH", 3, register - 40001, count), master=master)
        return reply and (reply[1] if reply[0] & 0x80 else struct.unpack(f">{count}H", reply[2:]))

    def starting(self, registers):
        return {register: self.read(register, self.values[register].words) for register in registers}

    def heard(self, master):
        """A query of a supported function has reached the device."""

    def admit(self, register, master):
        """Raises Refused if this master may not write there."""

    def allows(self, register, words):
        return self.values[register].allows(words)

    def carry_out(self, register, words, master):
        raise NotImplementedError

    def check_read(self, register, expected, master=0):
        """`expected` is the words, or an exception code."""
        count = 1 if isinstance(expected, int) else len(expected)
        assert self.read(register, count, master) == (None if self.listening_only else expected), register
        if not self.listening_only:
            self.heard(master)

    def write(self, register, words, master=0, *, single=False, broadcast=False):
        function = 6 if single and len(words) == 1 else 16
        head = struct.pack(">BHH", function, register - 40001, words[0] if function == 6 else len(words))
        request = head if function == 6 else head + struct.pack(f">B{len(words)}H", 2 * len(words), *words)
        expected = None
        if not self.listening_only and (not broadcast or function in self.broadcasts):
            self.heard(master)
            try:
                self._model_write(register, tuple(words), master)
                expected = head
            except Refused as refused:
                expected = bytes([function | 0x80, *refused.args])
        assert self.rig.ask(request, 0 if broadcast else 1, master) == (None if broadcast else expected)

    def _model_write(self, first, words, master):
        accepted, end = [], first + len(words)
        for register, value in sorted(self.values.items()):
            if register >= end or register + value.words <= first:
                continue
            if not value.writable:
                raise Refused(2)
            self.admit(register, master)
            if register < first or register + value.words > end:
                raise Refused(2)
            part = words[register - first :][: value.words]
            if not self.allows(register, part):
                raise Refused(3)
            if self.keeps_earlier:
                self.carry_out(register, part, master)
            else:
                accepted.append((register, part))
        for register, part in accepted:
            self.carry_out(register, part, master)

    def pass_time(self, seconds):
        self.now += seconds
        self.rig.clock.advance(seconds)

    @rule(
        case=st.sampled_from(
            [
                ("03 0000 007E", "83 01"),
                ("03 0000 0000", "83 03"),
                ("10 0019 0065 CA" + "0001" * 101, "90 01"),
                ("10 0019 0002 02 0001", "90 03"),
                ("08 0000 BEEF", "08 0000 BEEF"),
                ("08 000B 0000", "88 01"),
                ("04 0000 0001", "84 01"),
                ("05 0000 FF00", "85 01"),
            ]
        )
    )
    def send_a_query_that_changes_nothing(self, case):
        request, reply = map(bytes.fromhex, case)
        assert self.rig.ask(request) == (None if self.listening_only else reply)
        if not self.listening_only and request[0] in (3, 8, 16):
            self.heard(0)

    def while_listening_only(self, action):
        """Whatever `action` sends is neither answered nor carried out."""
        assert self.rig.ask(b"\x08\0\4\0\0") == (None if self.can_listen_only else b"\x88\1")
        self.heard(0)
        self.listening_only = self.can_listen_only
        action()
        assert self.rig.ask(b"\x08\0\1\0\0") == (None if self.can_listen_only else b"\x88\1")
        self.listening_only = False
        self.heard(0)
