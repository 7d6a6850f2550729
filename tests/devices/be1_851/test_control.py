"""Select before operate on the BE1-851: the breaker, setting groups, virtual switches and outputs."""

import itertools

import pytest

from tests.support.masters import refusal
from tests.support.relay import NAME, RelayMaster, running_relay

GROUP, BREAKER, ALL_OUTPUTS, OUTPUT_1 = 40117, 40135, 40137, 40141
TRIP, CLOSE = ord("T"), ord("C")


def test_the_breaker_trips_and_closes_by_select_and_operate():
    with running_relay() as (relay, master):
        master.write_one(BREAKER, TRIP)
        assert (master.read(BREAKER, 2), master.char(47388)) == ([TRIP, CLOSE], "C")
        relay.advance(29.9)
        master.write_one(BREAKER + 1, TRIP)
        assert (master.read(BREAKER, 2), master.char(47388)) == ([ord("X"), TRIP], "O")
        assert master.floats(49726, 5) == [0] * 5
        assert master.word(47370) == 0x1010
        relay.advance(0.21)
        assert master.word(47370) == 0x1000

        master.operate(BREAKER, "C")
        assert (master.word(47370), master.char(47388), master.floats(49726)) == (0x1060, "C", [52])
        relay.advance(0.21)
        assert master.word(47370) == 0x1040
        assert master.read(47384, 2) == [0, 0]


def test_an_operate_needs_a_fresh_matching_select():
    with running_relay() as (relay, master):
        assert refusal(master.write_one, BREAKER + 1, TRIP) == 1
        assert master.error() == "ERROR:NO SELECT"

        master.write_one(BREAKER, CLOSE)
        assert refusal(master.write_one, BREAKER + 1, TRIP) == 1

        master.write_one(BREAKER, TRIP)
        relay.advance(30.1)
        assert master.char(BREAKER) == "X"
        assert refusal(master.write_one, BREAKER + 1, TRIP) == 1

        master.write_one(BREAKER, TRIP)
        master.write_one(GROUP, ord("1"))
        assert (master.char(BREAKER), master.char(GROUP)) == ("X", "1")
        assert refusal(master.write_one, BREAKER + 1, TRIP) == 1
        assert master.char(47388) == "C"

        master.write_one(GROUP + 1, ord("1"))
        assert refusal(master.write_one, GROUP + 1, ord("1")) == 1
        assert refusal(master.write_one, BREAKER, ord("X")) == 3


def test_selecting_one_object_does_not_permit_operating_another():
    selects = (GROUP, 40119, 40121, 40123, 40125, ALL_OUTPUTS, 40139, OUTPUT_1, 40143, 40145, 40147, 40149)
    with running_relay(override_enabled=1) as (relay, master), RelayMaster(relay.bench.address) as fast:
        before = master.read(47367, 13)
        # All of these take the character 1, so only the object can be the reason for the refusal.
        for selected, other in itertools.permutations(selects, 2):
            fast.write_one(selected, ord("1"))
            assert refusal(fast.write_one, other + 1, ord("1")) == 1
        assert master.read(47367, 13) == before


def test_the_bench_operates_without_a_select():
    with running_relay() as (relay, master):
        relay.set(operate_breaker_switch_101="trip")
        assert master.char(47388) == "O"
        relay.set(breaker_status="closed")
        assert master.floats(49726) == [52]


def test_a_group_override_and_its_return_to_logic():
    with running_relay() as (_, master):
        master.operate(GROUP, "3")
        assert master.read(47373, 2) == [3, ord("3")]
        assert (master.char(GROUP + 1), master.word(47370) >> 12, master.bit(47383, 10)) == ("3", 0b1000, 1)
        master.operate(GROUP, "L")
        assert master.read(47373, 2) == [0, ord("L")]
        assert (master.char(GROUP + 1), master.word(47370) >> 12, master.bit(47383, 10)) == ("L", 0b0001, 0)


def test_a_group_change_is_blocked_for_twice_the_on_time():
    with running_relay(group_control_on_time=5) as (relay, master):
        master.operate(GROUP, "1")
        assert master.bit(47382, 3) == 1
        relay.advance(9.9)
        assert master.bit(47382, 3) == 0
        assert refusal(master.operate, GROUP, "2") == 1
        relay.advance(0.2)
        master.operate(GROUP, "2")
        assert master.word(47373) == 2


def test_a_group_change_is_blocked_during_a_pickup():
    with running_relay(oc_51p_pickup=5, oc_51p_time_dial=9, phase_b_current=700) as (_, master):
        assert refusal(master.operate, GROUP, "1") == 1
        assert (master.word(47373), master.error()) == (0, "PU CONDITON")


def test_virtual_switches_latch_and_pulse():
    with running_relay() as (relay, master):
        for select, bit in ((40119, 6), (40121, 7), (40123, 8), (40125, 9)):
            master.operate(select, "1")
            assert (master.word(47368), master.char(select + 1)) == (1 << bit, "1")
            master.operate(select, "0")
        master.operate(40119, "P")
        relay.advance(0.19)
        assert master.word(47368) == 1 << 6
        relay.advance(0.02)
        assert master.word(47368) == 0


def test_outputs_are_overridden_only_once_that_is_enabled():
    with running_relay() as (_, master):
        assert refusal(master.operate, OUTPUT_1, "1") == 1
        assert master.char(OUTPUT_1 + 1) == "D"
        master.operate(ALL_OUTPUTS, "E")
        assert "".join(map(chr, master.read(ALL_OUTPUTS, 14))) == "XE" + "XL" * 6
        assert master.bit(47382, 1) == 0

        master.operate(OUTPUT_1, "1")
        master.operate(40149, "0")
        assert master.read(47375, 5) == [0, 0, 0x20, 0x02, 0x02]
        assert (master.char(OUTPUT_1 + 1), master.char(40150), master.bit(47382, 1)) == ("1", "0", 1)
        master.operate(ALL_OUTPUTS, "1")
        assert master.read(47377, 3) == [0, 0x3F, 0x3F]

        master.operate(ALL_OUTPUTS, "D")
        assert master.read(47375, 8) == [0] * 8
        assert master.char(OUTPUT_1 + 1) == "D"


@pytest.mark.parametrize(("logic", "pulsing"), [(0, [0, 2, 0, 0, 2]), (1, [2, 0, 0, 0, 0])])
def test_a_pulse_inverts_an_output_and_hands_it_back_to_the_logic(logic, pulsing):
    with running_relay(override_enabled=1) as (relay, master):
        relay.bench.set(NAME, "system_status_32_47.vo1", logic)
        master.operate(OUTPUT_1, "P")
        relay.advance(0.19)
        assert (master.read(47375, 5), master.char(OUTPUT_1 + 1)) == (pulsing, "P")
        relay.advance(0.02)
        assert (master.read(47375, 5), master.char(OUTPUT_1 + 1)) == ([0, 0, 0, 0, 2 * logic], "L")


def test_alarms_are_summed_up_by_class_and_only_latched_ones_reset():
    with running_relay(relay_alarm_flags_lsb="ram_failure") as (_, master):
        master.write(41265, [0, 0x8000, 0, 0x0400, 0, 0])
        master.operate(GROUP, "1")
        assert (master.word(47383), master.word(47370) >> 8 & 7) == (0x8400, 0b110)
        master.write_one(47488, 1)
        assert master.word(47383) == 0x8400
        master.write_one(47487, 1)
        assert (master.word(47383), master.word(47370) >> 8 & 7) == (0x0400, 0b100)
        assert master.word(47381) == 1
        master.write_one(47489, 1)
        assert master.word(47381) == 0
