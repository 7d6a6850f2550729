"""The BE1-851: settings and their groups, password security, select before operate, and the poll block."""

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, rule

from tests.models.machine import (
    MASTERS,
    RUNS,
    WAITS,
    BaslerMachine,
    Refused,
    Value,
    float32,
    one_of,
    read_only,
    text,
    word,
    writes,
)

pytestmark = pytest.mark.long

EXIT, PASSWORD, REQUEST, GROUP = 40001, 40002, 40006, 40036
SWITCH, BREAKER, ASSIGNMENT = 40119, 40135, 40746
PASSWORDS = {"global": "GLOBAL01", "setting": "SET", "control": "CTRL", "report": "REP"}
AREA_BITS = {"GLOBAL01": 0b1111, "SET": 0b0100, "CTRL": 0b0010, "REP": 0b0001}
SETTING_AREA, CONTROL_AREA = 0b0100, 0b0010


def characters(letters):
    return one_of(*((ord(letter),) for letter in letters))


IN_GROUP = {40305: float32(0.5, 16, 0), 40307: float32(0, 9.9)}
SETTINGS = {
    **IN_GROUP,
    40608: float32(0, 600),
    40610: float32(0, 25),
    40612: float32(0, 1),
    40614: float32(0.5, 2.5),
    40616: float32(0, 30),
    40618: word(4, 255),
    40619: word(4, 255),
    ASSIGNMENT: Value(1, lambda words: words[0] <= 9874, ((0,), (305,), (306,), (618,), (9875,))),
}
CONTROLS = {
    SWITCH: characters("01"),
    SWITCH + 1: characters("01"),
    BREAKER: characters("TC"),
    BREAKER + 1: characters("TC"),
}
WRITTEN = SETTINGS | {GROUP: word(0, 3), 40962: read_only(1), 49726: read_only(2)}


class Relay(BaslerMachine):
    """Keeps the saved and unsaved settings, who has access, and what is selected."""

    profile, keeps_earlier, broadcasts, can_listen_only = "be1-851", True, (16,), True
    values = WRITTEN | CONTROLS | {EXIT: characters("YN"), PASSWORD: Value(4, bool, ()), REQUEST: word(0, 65535)}

    @initialize(secured=st.sampled_from([True, True, False]))
    def switch_on(self, secured):
        self.secured, self.group = secured, 0
        starting = self.starting(SETTINGS)
        self.saved = {self.key(register, group): words for register, words in starting.items() for group in range(4)}
        self.holder, self.areas, self.unsaved, self.last_write, self.entered = None, 0, {}, 0, ""
        self.selected, self.selected_at = None, 0
        self.positions = {SWITCH: "0", BREAKER: "C"}
        self.changes_lost = False
        for area, password in PASSWORDS.items():
            self.rig.set(f"{area}_password", password)
        self.rig.set("40989", int(secured))

    def key(self, register, group):
        return register, group if register in IN_GROUP else None

    def admit(self, register, master):
        needed = SETTING_AREA if register in SETTINGS else CONTROL_AREA if register in CONTROLS else 0
        if self.secured and needed and not (master == self.holder and self.areas & needed):
            raise Refused(1)

    def carry_out(self, register, words, master):
        if register in SETTINGS:
            (self.unsaved if self.secured else self.saved)[self.key(register, self.group)] = words
        elif register == GROUP:
            self.group = words[0]
        elif register in self.positions:
            self.selected, self.selected_at = (register, words), self.now
        elif register in CONTROLS:
            if self.selected != (register - 1, words):
                raise Refused(1)
            self.selected, self.positions[register - 1] = None, chr(words[0])
        elif self.secured and register == REQUEST:
            if self.holder not in (None, master) or self.entered not in AREA_BITS:
                raise Refused(1)
            self.holder, self.areas = master, AREA_BITS[self.entered]
        elif self.secured and register == EXIT:
            saves = words[0] == ord("Y")
            if master == self.holder:
                self.saved |= self.unsaved if saves else {}
                self.holder, self.unsaved = None, {}
            elif saves:
                raise Refused(1)
        if master == self.holder:
            self.last_write = self.now

    def lose_access(self):
        self.changes_lost |= bool(self.unsaved)
        self.holder, self.unsaved = None, {}

    @rule(password=st.sampled_from(["GLOBAL01", "GLOBAL01", *AREA_BITS, "WRONG"]), master=MASTERS)
    def log_on(self, password, master):
        self.entered = password
        self.write(PASSWORD, (*text(password, 4), 1), master)

    @rule(letter=st.sampled_from("YYNX"), master=MASTERS)
    def leave(self, letter, master):
        self.write(EXIT, [ord(letter)], master, single=True)

    @rule(write=writes(WRITTEN), master=MASTERS, single=st.booleans(), broadcast=st.sampled_from([False] * 4 + [True]))
    def write_settings(self, write, master, single, broadcast):
        self.write(*write, master, single=single, broadcast=broadcast)

    @rule(group=st.integers(0, 3), write=writes(IN_GROUP), master=MASTERS, then=st.sampled_from(["", "Y", "N"]))
    def write_in_a_group(self, group, write, master, then):
        self.log_on("SET", master)
        self.write(GROUP, [group], master)
        self.write(*write, master)
        if then:
            self.leave(then, master)

    @rule(write=writes(CONTROLS), master=MASTERS)
    def write_controls(self, write, master):
        self.write(*write, master)

    @rule(
        command=st.sampled_from([(SWITCH, "0"), (SWITCH, "1"), (BREAKER, "T"), (BREAKER, "C")]),
        seconds=st.sampled_from([29.907, 30.103]),
        master=MASTERS,
    )
    def select_wait_and_operate(self, command, seconds, master):
        self.log_on("CTRL", master)
        self.write(command[0], [ord(command[1])], master)
        self.wait(seconds)
        self.write(command[0] + 1, [ord(command[1])], master)

    @rule(write=writes(WRITTEN))
    def write_unheard(self, write):
        self.while_listening_only(lambda: self.write(*write))

    @rule(seconds=WAITS)
    def wait(self, seconds):
        self.pass_time(seconds)
        if self.now - self.selected_at > 30:
            self.selected = None
        if self.now - self.last_write > 300:
            self.lose_access()

    @rule(master=st.sampled_from([1, 2]))
    def reconnect(self, master):
        self.rig.reconnect(master)
        if master == self.holder:
            self.lose_access()

    @invariant()
    def each_master_sees_the_saved_settings_and_only_its_own_unsaved_ones(self):
        for master in (0, 1):
            view = self.saved | (self.unsaved if master == self.holder else {})
            shown = {register: view[self.key(register, self.group)] for register in SETTINGS}
            for register, words in shown.items():
                self.check_read(register, words, master)
            self.check_read(EXIT, (48, *text("********", 4), self.areas if master == self.holder else 0), master)
            words = {register + index: each for register, value in shown.items() for index, each in enumerate(value)}
            self.check_read(49875, (words.get(40000 + self.saved[ASSIGNMENT, None][0], 0),), master)

    @invariant()
    def controls_and_status_agree(self):
        for select in self.positions:
            self.check_read(select, self.selected[1] if self.selected and self.selected[0] == select else (88,))
        self.check_read(47388, (ord("C" if self.positions[BREAKER] == "C" else "O"),))
        assert self.read(47368)[0] >> 6 & 1 == int(self.positions[SWITCH])
        assert self.read(47382)[0] >> 9 & 1 == self.changes_lost


TestRelay = Relay.TestCase
TestRelay.settings = RUNS
