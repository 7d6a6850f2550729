"""The DECS-250: settings, access levels and log-in, the mode commands, and the protection flags."""

import struct
from typing import ClassVar

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from tests.models.machine import (
    MASTERS,
    RUNS,
    WAITS,
    BaslerMachine,
    Refused,
    Value,
    float32,
    low_first,
    one_of,
    read_only,
    text,
    word,
    writes,
)
from tests.support.rig import Rig, shipped

pytestmark = pytest.mark.long

LOGIN, LOGOUT, ACCESS = 40500, 40517, 40520
START_STOP, MODE_SELECT, MODE = 47561, 47563, 47571
READ, CONTROL, SETTING, ADMINISTRATOR = 1, 2, 4, 6
TIME_OUT, ATTEMPTS, WINDOW, LOCK_OUT = 300, 3, 60, 45

SETTINGS = {
    40223: one_of(low_first(0, "I"), low_first(1, "I")),
    47503: float32(1, 500000),
    47505: float32(1, 600),
    47507: float32(1, 99999),
    47509: one_of(low_first(1, "i"), low_first(5, "i")),
    47515: float32(1, 500000),
    47517: float32(1, 600),
}
COMMANDS = {START_STOP: word(0, 1), MODE_SELECT: word(0, 2)}
WRITTEN = SETTINGS | COMMANDS | {40221: read_only(2), 47513: read_only(2), 47519: read_only(2)}
RIGHT = text("A|A", 17)
DOORS = {LOGIN: Value(17, bool, (RIGHT, text("A|a", 17))), LOGOUT: Value(3, bool, (text("x", 3),))}


class Exciter(BaslerMachine):
    """Keeps the settings, the mode, and who is logged in."""

    profile, keeps_earlier, broadcasts, can_listen_only = "decs-250", True, (6, 16), True
    values = WRITTEN | DOORS

    @initialize(unsecured=st.sampled_from([READ, CONTROL, SETTING]))
    def switch_on(self, unsecured):
        self.unsecured, self.settings = unsecured, self.starting(SETTINGS)
        self.mode, self.started = self.read(MODE, 2)
        # Each logged-in master's last query, in the order of their log-ins.
        self.logged_in, self.failures, self.locked_until = {}, [], 0
        limits = {
            "access_timeout": TIME_OUT,
            "login_attempts": ATTEMPTS,
            "login_window": WINDOW,
            "lockout_time": LOCK_OUT,
        }
        for name, value in (limits | {"unsecured_access": unsecured}).items():
            self.rig.set(name, value)

    def level(self, master):
        if not self.logged_in:
            return self.unsecured
        return ADMINISTRATOR if master == next(iter(self.logged_in)) else READ

    def heard(self, master):
        if master in self.logged_in:
            self.logged_in[master] = self.now

    def admit(self, register, master):
        if self.level(master) < (SETTING if register in SETTINGS else CONTROL if register in COMMANDS else 0):
            raise Refused(1)

    def carry_out(self, register, words, master):
        if register in SETTINGS:
            self.settings[register] = words
        elif register == START_STOP:
            self.started ^= words[0]
        elif register == MODE_SELECT:
            self.mode = words[0]
        elif register == LOGOUT:
            self.logged_in.pop(master, None)
        elif self.now >= self.locked_until:
            self.try_log_in(words, master)

    def try_log_in(self, words, master):
        if words == RIGHT:
            if self.level(master) != ADMINISTRATOR:
                self.logged_in.pop(master, None)
            self.logged_in[master], self.failures = self.now, []
            return
        self.failures = [*(then for then in self.failures if self.now - then <= WINDOW), self.now]
        if len(self.failures) == ATTEMPTS:
            self.failures, self.locked_until = [], self.now + LOCK_OUT

    @rule(write=writes(WRITTEN), master=MASTERS, single=st.booleans(), broadcast=st.sampled_from([False] * 4 + [True]))
    def write_settings(self, write, master, single, broadcast):
        self.write(*write, master, single=single, broadcast=broadcast)

    @rule(write=writes(DOORS), master=MASTERS)
    def log_in_or_out(self, write, master):
        self.write(*write, master)

    @rule(attempts=st.integers(1, ATTEMPTS), master=MASTERS)
    def log_in_wrongly(self, attempts, master):
        for _ in range(attempts):
            self.write(LOGIN, text("B|B", 17), master)

    @rule(master=MASTERS)
    def ask_for_the_level(self, master):
        self.check_read(ACCESS, (self.level(master), 0), master)

    @rule(write=writes(WRITTEN))
    def write_unheard(self, write):
        self.while_listening_only(lambda: self.write(*write))

    @rule(seconds=WAITS)
    def wait(self, seconds):
        self.pass_time(seconds)
        self.logged_in = {master: then for master, then in self.logged_in.items() if self.now - then < TIME_OUT}

    @rule(master=st.sampled_from([1, 2]))
    def reconnect(self, master):
        self.rig.reconnect(master)
        self.logged_in.pop(master, None)

    @invariant()
    def the_serial_master_sees_the_model(self):
        for register, words in self.settings.items():
            self.check_read(register, words)
        self.check_read(MODE, (self.mode, self.started))
        self.check_read(START_STOP, (0, 0, 4))
        self.check_read(LOGIN, (0,) * 20 + (self.level(0), 0))
        self.check_read(47065, (0,) * 125)


class Protection(RuleBasedStateMachine):
    """The meters are forced, so that the model needs only the functions' own rules."""

    # The bit in 47297, the meter, its healthy and its harmful value, and the delay that the test sets.
    FUNCTIONS: ClassVar = {
        "field_overvoltage": (0, "field_voltage", 40, 200, 0.7),
        "field_overcurrent": (1, "field_current", 3, 9, 18),
        "undervoltage": (2, "gen_voltage_ab", 480, 400, 31),
        "overvoltage": (3, "gen_voltage_bc", 480, 600, 1.5),
        "underfrequency": (4, "gen_frequency", 60, 45, 49),
    }

    def __init__(self):
        super().__init__()
        self.rig = Rig(shipped("decs-250"))
        self.now, self.latched = 0, 0
        self.enabled, self.harmed, self.picked_up = set(), set(), {}
        for name, (*_, delay) in self.FUNCTIONS.items():
            self.rig.set(f"{name}_delay", delay)

    def tripped(self):
        self.picked_up = {name: self.picked_up.get(name, self.now) for name in self.enabled & self.harmed}
        late = [name for name, then in self.picked_up.items() if self.now - then >= self.FUNCTIONS[name][-1]]
        return sum(1 << self.FUNCTIONS[name][0] for name in late)

    @rule(name=st.sampled_from(sorted(FUNCTIONS)), on=st.sampled_from([1, 1, 1, 0]), harm=st.booleans())
    def switch_and_disturb(self, name, on, harm):
        _, meter, healthy, harmful, _ = self.FUNCTIONS[name]
        self.rig.set(f"{name}_enable", on)
        self.rig.set(meter, harmful if harm else healthy)
        (self.enabled.add if on else self.enabled.discard)(name)
        (self.harmed.add if harm else self.harmed.discard)(name)

    @rule(seconds=WAITS)
    def wait(self, seconds):
        self.now += seconds
        self.rig.clock.advance(seconds)

    @rule()
    def reset_the_annunciation(self):
        request = struct.pack(">BHH", 6, 47579 - 40001, 1)
        assert self.rig.ask(request) == request
        self.latched = 0

    @invariant()
    def the_flags_are_the_models(self):
        self.latched |= (present := self.tripped())
        words = struct.unpack(">7H", self.rig.ask(struct.pack(">BHH", 3, 47297 - 40001, 7))[2:])
        assert (words[0], words[6]) == (present, self.latched)


TestProtection = Protection.TestCase
TestProtection.settings = settings(RUNS, max_examples=15)
TestExciter = Exciter.TestCase
TestExciter.settings = RUNS
