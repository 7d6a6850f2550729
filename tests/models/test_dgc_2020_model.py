"""The DGC-2020: all-or-nothing writes of its settings, and where its commands leave the engine and the breakers."""

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, precondition, rule

from tests.models.machine import RUNS, BaslerMachine, Value, low_first, one_of, read_only, word, writes

pytestmark = pytest.mark.long

BATTERY, DROPPED = 43506, 40025
# For 12 V and for 24 V.
BY_BATTERY = {40051: ((60, 120), (120, 240)), 40054: ((40, 80), (80, 160))}
ZERO_OR_ONE = one_of((0, 0), (1, 0))

SETTINGS = {
    40023: word(0, 2),
    40024: word(0, 2),
    40026: word(750, 3600),
    40027: word(50, 500),
    40028: word(25, 9999),
    40029: word(0, 60),
    40032: word(1, 480),
    40033: word(1, 5000),
    40030: Value(
        2,
        lambda words: words[1] <= 9999 and 1 <= 10000 * words[0] + words[1] <= 15000,
        ((0, 480), (0, 9999), (1, 0), (1, 5000), (1, 5001), (0, 10000), (0, 0)),
    ),
    40050: word(0, 1),
    40051: word(60, 240),
    40052: word(1, 10),
    40053: word(0, 1),
    40054: word(40, 160),
    40055: word(1, 10),
    40072: word(0, 1),
    40073: word(1, 7),
    40076: word(10, 100),
    40077: word(0, 30),
    BATTERY: ZERO_OR_ONE,
}
WRITTEN = SETTINGS | {DROPPED: word(0, 65535), 40056: read_only(1), 40078: read_only(1), 43508: read_only(2)}


class Genset(BaslerMachine):
    """The rules that the three models of the DGC-2020 share."""

    profile, keeps_earlier, broadcasts, can_listen_only = "dgc-2020", False, (6, 16), False


class Settings(Genset):
    """Keeps the settings, which only a wholly good write changes."""

    values = WRITTEN

    @initialize()
    def switch_on(self):
        self.stored = self.starting(SETTINGS)

    def allows(self, register, words):
        if register in BY_BATTERY:
            low, high = BY_BATTERY[register][self.stored[BATTERY][0]]
            return low <= words[0] <= high
        return super().allows(register, words)

    def carry_out(self, register, words, master):
        if register != DROPPED:
            self.stored[register] = words

    @rule(write=writes(WRITTEN), single=st.booleans(), broadcast=st.sampled_from([False] * 4 + [True]))
    def write_settings(self, write, single, broadcast):
        self.write(*write, single=single, broadcast=broadcast)

    @rule(battery=st.integers(0, 1), register=st.sampled_from(sorted(BY_BATTERY)), tenths=st.integers(39, 241))
    def change_the_battery_and_a_threshold(self, battery, register, tenths):
        self.write(BATTERY, (battery, 0))
        self.write(register, [tenths])

    @rule(write=writes(WRITTEN))
    def write_after_asking_for_listen_only(self, write):
        self.while_listening_only(lambda: self.write(*write))

    @invariant()
    def only_whole_good_writes_are_kept(self):
        for register, words in self.stored.items():
            self.check_read(register, words)
        self.check_read(DROPPED, (0,))
        self.check_read(40019, 2)
        self.check_read(46962, 2)


STOP, REMOTE, START, HALT, RUN, OFF, AUTO, OPEN, CLOSE = 40019, 40020, 43752, 43754, 43756, 43758, 43760, 43764, 43766
COMMANDS = {STOP: word(0, 1), REMOTE: word(0, 1)} | dict.fromkeys(
    [START, HALT, RUN, OFF, AUTO, OPEN, CLOSE], ZERO_OR_ONE
)
READY, RUNNING, ALARM = 1, 4, 5


class Engine(Genset):
    """Each command is given time to take its full effect."""

    values = COMMANDS

    @initialize()
    def switch_on(self):
        self.mode, self.remote, self.stop, self.alarm, self.closed = AUTO, False, False, False, False
        self.rig.set("40029", 0)

    @property
    def running(self):
        return not self.alarm and (self.mode == RUN or self.remote)

    def carry_out(self, register, words, master):
        on = bool(words[0])
        if register == STOP:
            self.stop = on
        elif register == REMOTE or (on and register in (START, HALT)):
            self.remote = on and register != HALT
        elif on and register in (RUN, OFF, AUTO):
            self.mode = register
        elif on:
            self.closed = register == CLOSE
        self.remote &= self.mode == AUTO
        self.alarm = self.stop or (self.alarm and self.mode != OFF)
        self.closed &= self.running

    @rule(register=st.sampled_from(sorted(COMMANDS)), number=st.sampled_from([1, 1, 1, 0, 2]), broadcast=st.booleans())
    def command(self, register, number, broadcast):
        self.write(register, (number, 0)[: COMMANDS[register].words], single=True, broadcast=broadcast)
        self.pass_time(12)

    @rule()
    def clear_the_alarm(self):
        for register, number in ((STOP, 0), (OFF, 1), (AUTO, 1)):
            self.command(register, number, broadcast=False)

    @invariant()
    def both_maps_show_the_outcome(self):
        self.check_read(40374, (ALARM if self.alarm else RUNNING if self.running else READY,))
        self.check_read(43508, tuple(each for mode in (OFF, RUN, AUTO) for each in (int(self.mode == mode), 0)))
        self.check_read(42050, (int(self.closed), 0))
        self.check_read(40082, (self.alarm << 3,))
        self.check_read(40094, (0, self.read(40026)[0] if self.running else 0))


MAINS_OPEN, MAINS_CLOSE, TRANSFER, DEAD_BUS, OVERCURRENT = 43768, 43770, 42048, 42062, 44256
SWITCHING = dict.fromkeys([RUN, OFF, AUTO, OPEN, CLOSE, MAINS_OPEN, MAINS_CLOSE, DEAD_BUS], ZERO_OR_ONE)


class Switchgear(Genset):
    """The manual's table of closing conditions, the transfer, and the power and protection that follow from them."""

    values = SWITCHING | {TRANSFER: ZERO_OR_ONE, OVERCURRENT: one_of((0, 0), (2, 0))}

    @initialize()
    def switch_on(self):
        self.mode, self.closed, self.mains_closed, self.mains = AUTO, False, True, True
        self.dead_bus, self.watched, self.load, self.leading = True, False, 150, False
        self.rig.set("40029", 0)
        self.rig.set("tank_hours", 0)

    def carry_out(self, register, words, master):
        if register == DEAD_BUS:
            self.dead_bus = bool(words[0])
        elif register == OVERCURRENT:
            self.watched = bool(words[0])
        elif register in (RUN, OFF, AUTO):
            self.mode = register
        elif register == CLOSE:
            self.closed |= self.mains if self.mains_closed else self.dead_bus
        elif register == MAINS_CLOSE:
            self.mains_closed |= self.mains
        self.closed &= self.mode == RUN and register != OPEN
        self.mains_closed &= register != MAINS_OPEN

    @rule(register=st.sampled_from([RUN, RUN, CLOSE, *sorted(SWITCHING)]))
    def command(self, register):
        self.write(register, (1, 0))
        self.pass_time(12)

    @rule(setting=st.sampled_from([(DEAD_BUS, (0, 0)), (OVERCURRENT, (2, 0)), (OVERCURRENT, (0, 0))]))
    def change_a_setting(self, setting):
        self.write(*setting)
        self.pass_time(12)

    @rule(healthy=st.booleans())
    def change_the_mains(self, healthy):
        self.mains = healthy
        self.rig.set("mains_failed", int(not healthy))
        self.pass_time(12)

    @rule(load=st.sampled_from([-60, 0, 120, 240]), leading=st.booleans())
    def change_the_load(self, load, leading):
        self.load, self.leading = load, leading
        self.rig.set("load", load)
        self.rig.set("load_power_factor", -0.8 if leading else 0.8)
        self.pass_time(12)

    @precondition(lambda self: self.closed)
    @rule()
    def draw_too_much_current(self):
        self.rig.set("load", 300)
        self.rig.set("load_power_factor", 0.5)
        self.pass_time(5.1)
        self.check_read(45596, (0, self.watched << 15))
        self.change_the_load(self.load, self.leading)

    @precondition(lambda self: self.mode == AUTO and self.dead_bus)
    @rule()
    def go_through_an_outage(self):
        self.write(TRANSFER, (1, 0))
        for healthy, breakers, state in ((False, (1, 0, 0, 0), RUNNING), (True, (0, 0, 1, 0), READY)):
            self.change_the_mains(healthy)
            self.check_read(42050, breakers)
            self.check_read(40374, (state,))
        self.write(TRANSFER, (0, 0))
        self.mains_closed = True
        self.pass_time(12)

    @invariant()
    def the_native_map_shows_the_outcome(self):
        kw = self.load if self.closed else 0
        self.check_read(42050, (int(self.closed), 0, int(self.mains_closed), 0))
        self.check_read(44762, (480 if self.closed or (self.mains and self.mains_closed) else 0, 0))
        self.check_read(44784, low_first(kw, "i"))
        self.check_read(44990, low_first((-80 if self.leading else 80) if kw else 100, "i"))
        self.check_read(44950, (0, 0, 0, 0))


TestSettings, TestEngine, TestSwitchgear = Settings.TestCase, Engine.TestCase, Switchgear.TestCase
TestSwitchgear.settings = settings(RUNS, max_examples=8, stateful_step_count=40)
TestSettings.settings, TestEngine.settings = RUNS, settings(RUNS, max_examples=25)
