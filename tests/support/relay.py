"""A BE1-851 on a manual clock with a master on its port."""

from contextlib import contextmanager

from relaysim import Bench
from tests.support.basler import BaslerMaster, asc, float_of

NAME = "be1-851"
# 1 s at any current above 600 A.
FIXED = {"oc_51p_pickup": 5, "oc_51p_time_dial": 1, "oc_51p_curve": "F"}


class RelayMaster(BaslerMaster):
    """Knows the relay's floats, controls and log-on."""

    def char(self, register):
        return chr(self.word(register))

    def bit(self, register, number):
        return self.word(register) >> number & 1

    def floats(self, register, count=1):
        """At the relay's pitch of three registers."""
        words = self.read(register, 3 * count - 1)
        return [float_of(words[i : i + 2]) for i in range(0, len(words), 3)]

    def operate(self, select, character):
        self.write(select, [ord(character)] * 2)

    def log_on(self, password=""):
        self.write(40002, [*asc(password, 4), 1])

    def exit(self, character):
        self.write_one(40001, ord(character))

    def error(self):
        return self.text(49835, 20)


class Relay:
    """Gets and sets the relay's points from the bench."""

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


def trip_and_reclose(relay, amps=4000):
    relay.set(phase_a_current=amps)
    relay.advance(2)
    assert relay.get("breaker_status") == "open"
    relay.set(operate_breaker_switch_101="close")
