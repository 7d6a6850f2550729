"""The BE1-851 on its feeder: faults, trips, reclosing, breaker failure, the outputs and the operations counter.

The model is a list of deadlines, written from the manuals' descriptions and the device page.
"""

import math
import struct

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from tests.models.machine import low_first
from tests.support.rig import Rig, shipped

pytestmark = pytest.mark.long

# In ms. No few of them add up to another, so two deadlines never meet.
TRIP, OPEN, FAILURE, PULSE, RESET, FAIL, LONGEST = 503, 50, 171, 200, 1303, 607, 3719
SHOTS = st.sampled_from([(311, 0, 0, 0), (311, 719, 0, 0), (311, 0, 719, 421), (311, 421, 719, 1237), (0, 0, 0, 0)])
WAITS = st.sampled_from([61.0137, 140.0719, 333.0331, 900.0173, 1700.0443, 4500.0911])
FAULTS = {"ag": (4000, 0, 0, 4000), "bc": (0, 4000, 4000, 0), "abc": (4000, 4000, 4000, 0)}


class Feeder(RuleBasedStateMachine):
    """Puts faults on the feeder and works its breaker, and keeps the deadlines that must follow."""

    @initialize(shots=SHOTS, permanent=st.booleans())
    def switch_on(self, shots, permanent):
        self.rig, self.now, self.due = Rig(shipped("be1-851")), 0, {}
        self.write(40269, *low_first(25), *low_first(TRIP, "I"))
        self.write(40406, *(word for ms in (*shots, RESET, FAIL, LONGEST) for word in low_first(ms, "I")))
        self.write(43173, 1)
        for point, value in (("logic_mode_bf", 1), ("breaker_failure_delay", FAILURE), ("permanent_fault", permanent)):
            self.rig.set(point, value)
        self.rig.set("short_circuit_current", 4000)
        self.shots, self.permanent = [ms for ms in shots if ms], permanent
        self.closed, self.stuck, self.fault, self.tripped, self.breaker_failed = True, False, None, False, False
        self.state, self.used, self.close_failed, self.paused = "reset", 0, False, None
        self.pulse, self.operations = "", 0

    def write(self, register, *words):
        request = struct.pack(f">BHHB{len(words)}H", 16, register - 40001, len(words), 2 * len(words), *words)
        assert self.rig.ask(request) == request[:5]

    def read(self, register, count=1):
        return struct.unpack(f">{count}H", self.rig.ask(struct.pack(">BHH", 3, register - 40001, count))[2:])

    def keep(self, name, runs, ms):
        if runs:
            self.due.setdefault(name, self.now + ms)
        else:
            self.due.pop(name, None)

    def enter(self, state):
        self.state, self.paused = state, None
        for name in ("shot", "fail", "reset", *(["longest"] if state in ("reset", "lockout") else [])):
            self.due.pop(name, None)

    def move(self, closed):
        if self.stuck or closed == self.closed:
            return
        self.closed = closed
        if closed:
            if self.state in ("timing", "closing"):
                self.enter("resetting")
            return
        self.operations += 1
        self.due.pop("open", None)
        if self.tripped and not self.permanent:
            self.fault = None
        if self.tripped and self.state in ("reset", "resetting"):
            if self.used < len(self.shots):
                self.keep("longest", True, LONGEST)
                self.enter("timing")
                self.keep("shot", True, self.shots[self.used])
            else:
                self.enter("lockout")

    def settle(self):
        picked_up = bool(self.closed and self.fault)
        self.tripped &= picked_up
        self.breaker_failed &= picked_up
        self.keep("trip", picked_up and not self.tripped, TRIP)
        self.keep("failure", self.tripped and not self.breaker_failed, FAILURE)
        if self.tripped and not self.stuck:
            self.keep("open", True, OPEN)
        running = self.state in ("timing", "closing", "resetting")
        if self.state != "lockout" and (self.breaker_failed or (running and self.pulse == "T")):
            self.enter("lockout")
        if self.state == "closing":
            self.keep("fail", True, FAIL)
        if self.state in ("resetting", "lockout") and self.closed and not self.breaker_failed:
            if picked_up and "reset" in self.due:
                self.paused = self.due["reset"] - self.now
            self.keep("reset", not picked_up, self.paused or RESET)
        else:
            self.paused = None
            self.due.pop("reset", None)

    def happen(self, name):
        if name == "trip":
            self.tripped = True
        elif name == "open":
            self.move(False)
        elif name == "failure":
            self.breaker_failed = True
        elif name == "pulse":
            self.pulse = ""
        elif name == "shot":
            self.used += 1
            self.enter("closing")
            self.move(True)
        elif name == "reset":
            self.enter("reset")
            self.used, self.close_failed = 0, False
        else:
            self.close_failed |= name == "fail"
            self.enter("lockout")

    @rule(ms=WAITS)
    def wait(self, ms):
        self.settle()
        end = self.now + ms
        while min(self.due.values(), default=math.inf) <= end:
            name = min(self.due, key=self.due.get)
            self.now = self.due.pop(name)
            self.happen(name)
            self.settle()
        self.now = end
        self.rig.clock.advance(ms / 1000)

    @rule(kind=st.sampled_from(sorted(FAULTS)), ms=WAITS)
    def place_a_fault(self, kind, ms):
        if not self.fault:
            self.rig.set("short_circuit", kind)
            self.fault = kind
        self.wait(ms)

    @rule()
    def repair_the_line(self):
        if not self.tripped:
            self.rig.set("short_circuit", "none")
            self.fault = None
            self.settle()

    @rule(letter=st.sampled_from("TCC"))
    def operate_switch_101(self, letter):
        if self.tripped:
            return
        self.write(40135, ord(letter), ord(letter))
        self.pulse, self.due["pulse"] = letter, self.now + PULSE
        self.move(letter == "C")
        self.wait(PULSE + 10.0173)

    @rule(stuck=st.sampled_from([False, False, True]))
    def jam_or_free_the_breaker(self, stuck):
        # A jammed breaker tries again and again, and when exactly is not part of this model.
        if not self.tripped:
            self.rig.set("breaker_stuck", stuck)
            self.stuck = stuck
            if self.state == "closing":
                self.move(True)
            self.wait(1.0071)

    @rule(ms=WAITS)
    def jam_the_breaker_during_the_dead_time(self, ms):
        if not self.stuck:
            self.place_a_fault("ag", TRIP + OPEN + 100.0213)
            self.jam_or_free_the_breaker(True)
            self.wait(ms)

    @rule(between=st.sampled_from([900.0173, 1500.0443, 2000.0311]))
    def strike_again_and_again(self, between):
        for _ in range(4):
            self.place_a_fault("bc", between)
            self.the_master_sees_what_the_model_says()

    @rule()
    def let_the_backup_clear_the_fault(self):
        if self.breaker_failed:
            self.rig.set("short_circuit", "none")
            self.fault = None
            self.wait(PULSE + 51.0119)

    @invariant()
    def the_master_sees_what_the_model_says(self):
        trips, status = self.read(47367, 2)
        assert chr(self.read(47388)[0]) == "OC"[self.closed]
        assert (trips & 1, trips >> 6 & 1) == (self.tripped, self.breaker_failed)
        closing, lockout = self.state == "closing", self.state == "lockout"
        running = self.state in ("timing", "closing", "resetting")
        assert status >> 10 & 15 == closing | running << 1 | lockout << 2 | self.close_failed << 3
        assert self.read(47383)[0] >> 2 & 3 == self.close_failed | lockout << 1
        assert self.read(47379)[0] & 0b111110 == self.tripped << 1 | closing << 2 | self.breaker_failed << 5
        if self.fault or not self.closed:
            amps = FAULTS[self.fault] if self.closed else (0,) * 4
            assert [self.read(49726 + 3 * index, 2) for index in range(4)] == list(map(low_first, amps))
        device = self.rig.running[0].device
        assert device.get(device.profile.find("breaker_operations")) == self.operations


TestFeeder = Feeder.TestCase
# Shrinking a failure would take minutes.
TestFeeder.settings = settings(max_examples=50, stateful_step_count=30, phases=[Phase.generate])
