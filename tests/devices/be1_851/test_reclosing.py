"""The BE1-851's recloser and breaker failure protection, as a master sees them."""

import pytest

from tests.support.basler import fp, li
from tests.support.relay import running_relay

STATUS, OUTPUTS, ALARMS, BREAKER, FAULTS = 47368, 47379, 47383, 47388, 47512
CLOSE, RUNNING, LOCKOUT, FAIL, BLOCK = (1 << bit for bit in range(10, 15))
FAULT = {"short_circuit_current": 4000, "short_circuit": "ag"}
ON = {"oc_50tp_pickup": 25, "logic_mode_79": 1, "reclose_79_first_delay": 500}


def recloser(master):
    return master.word(STATUS) & 0x7C00


def assert_closes_after(relay, seconds):
    relay.advance(seconds - 0.001)
    assert relay.get("breaker_status") == "open"
    relay.advance(0.002)
    assert relay.get("breaker_status") == "closed"


def test_a_passing_fault_is_reclosed_and_the_recloser_resets():
    with running_relay() as (relay, master):
        master.write(40269, fp(25))
        master.write(40406, li(500))
        master.write_one(43173, 1)
        for _ in range(2):
            relay.set(**FAULT)
            assert_closes_after(relay, 0.05 + 0.5)
            relay.advance(9.99)
            assert (recloser(master), master.floats(49726)) == (RUNNING, [52])
            relay.advance(0.02)
            assert recloser(master) == 0


def test_nothing_recloses_while_the_mode_is_0_or_after_a_manual_trip():
    with running_relay(**ON) as (relay, master):
        master.operate(40135, "T")
        relay.advance(100)
        assert (master.char(BREAKER), recloser(master)) == ("O", 0)
        relay.set(operate_breaker_switch_101="close", logic_mode_79=0, **FAULT)
        relay.advance(100)
        assert (master.char(BREAKER), recloser(master)) == ("O", 0)


def test_four_shots_end_in_a_lockout_that_a_manual_close_and_the_reset_time_undo():
    with running_relay(**ON, permanent_fault=True) as (relay, master):
        master.write(40406, [*li(300), *li(2000), *li(5000), *li(15000)])
        relay.set(**FAULT)
        for delay in (0.3, 2, 5, 15):
            assert_closes_after(relay, 0.05 + delay - 0.001 * (delay != 0.3))
        relay.advance(100)
        assert (master.char(BREAKER), recloser(master), master.word(FAULTS)) == ("O", LOCKOUT, 5)
        assert (master.word(ALARMS) & 0xF, master.bit(47370, 9)) == (0b1000, 1)

        master.operate(40135, "C")
        relay.advance(100)
        assert (master.char(BREAKER), master.word(FAULTS)) == ("O", 6)
        relay.set(short_circuit="none", operate_breaker_switch_101="close")
        relay.advance(9.99)
        assert recloser(master) == LOCKOUT
        relay.advance(0.02)
        assert (recloser(master), master.word(ALARMS) & 0xF) == (0, 0)


def test_the_shots_are_the_active_groups_and_a_delay_of_0_is_left_out():
    with running_relay(**ON, **{"oc_50tp_pickup@1": 25, "reclose_79_third_delay@1": 700}) as (relay, master):
        master.operate(40117, "1")
        relay.set(**FAULT)
        assert_closes_after(relay, 0.75)
        assert relay.get("recloser_shot") == 3


def test_a_breaker_that_does_not_close_is_a_reclose_failure():
    with running_relay(**ON) as (relay, master):
        relay.set(**FAULT)
        relay.advance(0.1)
        relay.set(breaker_stuck=True)
        relay.advance(1.44)
        assert (recloser(master), master.word(OUTPUTS)) == (CLOSE | RUNNING, 0b100)
        relay.advance(0.02)
        assert (recloser(master), master.word(ALARMS) & 0xF) == (LOCKOUT | FAIL, 0b1100)


def test_the_maximum_time_bounds_the_sequence():
    with running_relay(**ON | {"reclose_79_first_delay": 5000}, reclose_79_maximum_time=3000, **FAULT) as (
        relay,
        master,
    ):
        relay.advance(3.04)
        assert recloser(master) == RUNNING
        relay.advance(100)
        assert (recloser(master), master.char(BREAKER)) == (LOCKOUT, "O")


def test_a_manual_trip_during_the_dead_time_locks_out():
    with running_relay(**ON, **FAULT) as (relay, master):
        relay.advance(0.2)
        master.operate(40135, "T")
        relay.advance(100)
        assert (recloser(master), master.char(BREAKER)) == (LOCKOUT, "O")


def test_the_wait_input_pauses_a_shot():
    with running_relay(**ON, **FAULT, logic_79_wait="43") as (relay, master):
        relay.advance(0.25)
        master.operate(40119, "1")
        relay.advance(20)
        master.operate(40119, "0")
        assert_closes_after(relay, 0.3)


def test_a_trip_that_drops_out_before_the_breaker_is_open_is_reclosed_too():
    with running_relay(**ON, **FAULT) as (relay, _):
        relay.advance(0.01)
        relay.set(short_circuit="none")
        assert_closes_after(relay, 0.54)


def test_the_sequence_control_saves_a_fuse_by_blocking_the_instantaneous_element():
    slow = {"oc_51p_pickup": 5, "oc_51p_time_dial": 1, "oc_51p_curve": "F", "logic_50tp_block": "79SCB"}
    with running_relay(**ON, **slow, reclose_79_sequence_control=0b10, permanent_fault=True, **FAULT) as (
        relay,
        master,
    ):
        relay.advance(1.5)
        assert (master.char(BREAKER), recloser(master), master.read(47384, 2)) == ("C", RUNNING | BLOCK, [0x0100, 0])
        relay.advance(0.2)
        assert (master.char(BREAKER), recloser(master), master.read(47384, 2)) == ("O", LOCKOUT, [0, 0x0100])


def test_a_stuck_breaker_is_a_breaker_failure():
    with running_relay(**ON, logic_mode_bf=1, breaker_failure_delay=150, breaker_stuck=True) as (relay, master):
        master.operate(40135, "T")
        relay.advance(1)
        relay.set(**FAULT)
        relay.advance(0.149)
        assert (master.bit(STATUS, 0), master.bit(47367, 6), master.word(OUTPUTS)) == (1, 0, 0b000010)
        relay.advance(0.002)
        assert (master.char(BREAKER), master.bit(47367, 6), master.word(OUTPUTS)) == ("C", 1, 0b100011)
        assert (master.word(47384), master.word(47517), master.word(47519)) == (0x8100, 0b1, 0x8100)

        relay.set(breaker_stuck=False)
        relay.advance(100)
        assert (master.char(BREAKER), master.read(47367, 2), master.bit(ALARMS, 1)) == ("O", [0, LOCKOUT], 1)
        master.write_one(47487, 1)
        assert master.bit(ALARMS, 1) == 0


@pytest.mark.parametrize("values", [{"logic_mode_bf": 1}, {"breaker_stuck": True}])
def test_there_is_no_breaker_failure_if_the_breaker_opens_or_the_element_is_off(values):
    with running_relay(oc_50tp_pickup=25, **values, **FAULT) as (relay, master):
        relay.advance(10)
        assert (master.word(47384), master.word(47517), master.bit(ALARMS, 1)) == (0x0100, 0b10, 0)
