"""The DGC-2020: all-or-nothing writes of its legacy settings, and where its commands leave the engine."""

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, rule

from tests.models.machine import RUNS, BaslerMachine, Value, one_of, read_only, word, writes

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
    profile, keeps_earlier, broadcasts, can_listen_only = "dgc-2020", False, (6, 16), False


class Settings(Genset):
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


TestSettings, TestEngine = Settings.TestCase, Engine.TestCase
TestSettings.settings, TestEngine.settings = RUNS, settings(RUNS, max_examples=25)
