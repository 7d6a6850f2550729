"""The BE1-851's overcurrent elements and targets. The CT ratio is 120."""

import pytest

from relaysim.errors import RelaysimError
from tests.support.basler import asc, fp, li
from tests.support.relay import FIXED, NAME, running_relay, trip_and_reclose

STATUS, TARGETS, BREAKER = 47367, 47384, 47388


def assert_trips_after(relay, seconds, slack=0.002):
    relay.advance(seconds - slack)
    assert not relay.get("tripping")
    relay.advance(2 * slack)
    assert relay.get("tripping")


@pytest.mark.parametrize(
    ("amps", "earliest", "latest"), [(1, 0.445, 0.491), (5, 0.151, 0.166), (13, 0.118, 0.130), (20, 0.109, 0.119)]
)
def test_the_manuals_timing_vectors(amps, earliest, latest):
    with running_relay() as (relay, master):
        master.write(40305, [*fp(0.5), *fp(0.5), *asc("I2", 2)])
        relay.set(phase_a_current=120 * amps)
        relay.advance(earliest)
        assert master.read(STATUS, 2) == [0, 0x0002]
        relay.advance(latest - earliest)
        assert master.read(STATUS, 2) == [0x0080, 0x0002]
        assert master.read(TARGETS, 2) == [0, 0x0100]


def test_every_curve_at_five_times_pickup():
    # The manual's equation and constants at dial 2, worked out apart from the simulator.
    times = {"S1": 0.171, "S2": 0.084, "L1": 7.207, "L2": 7.358, "D": 0.54, "M": 0.774}
    times |= {"I1": 1.024, "I2": 0.774, "V1": 0.666, "V2": 0.626, "E1": 0.636, "E2": 0.438}
    times |= {"A": 0.893, "B": 0.694, "C": 0.664, "G": 6.089, "F": 2.028, "P": 0.171}
    with running_relay(oc_51p_pickup=5, oc_51p_time_dial=2) as (relay, _):
        for curve, seconds in times.items():
            relay.set(oc_51p_curve=curve, phase_a_current=3000)
            assert_trips_after(relay, seconds)
            relay.set(phase_a_current=52)
            relay.advance(1)
            relay.set(breaker_status="closed")


def test_the_programmable_curve_uses_its_constants_and_stops_at_forty_times_pickup():
    with running_relay(oc_51p_pickup=1, oc_51p_time_dial=1, oc_51p_curve="P") as (relay, master):
        master.write(40608, [*fp(80), *fp(1), *fp(0), *fp(1)])
        relay.set(phase_a_current=120 * 100)
        assert_trips_after(relay, 80 / 40 + 1 + 0.028)


def test_the_time_adds_up_as_the_current_changes():
    with running_relay(oc_51p_pickup=5, oc_51p_time_dial=1, oc_51p_curve="G") as (relay, _):
        relay.set(phase_a_current=1200)
        relay.advance((12.1212 + 0.028) / 2)
        relay.set(phase_a_current=3000)
        assert_trips_after(relay, (12.1212 / 4 + 0.028) / 2)


@pytest.mark.parametrize(("curve", "left"), [("F", 1.028), ("FR", 1.028 * 0.55)])
def test_instant_and_integrating_reset(curve, left):
    # From 0.75 of the travel, 0.4 s at half of pickup runs back 0.4 / (1 / 0.75) = 0.3.
    with running_relay(**FIXED | {"oc_51p_curve": curve}) as (relay, _):
        relay.set(phase_a_current=1200)
        relay.advance(1.028 * 0.75)
        relay.set(phase_a_current=300)
        relay.advance(0.4)
        relay.set(phase_a_current=1200)
        assert_trips_after(relay, left)


def test_pickup_and_dropout_levels():
    with running_relay(**FIXED, oc_50tp_pickup=5, oc_50tp_time_delay=60000) as (relay, master):
        for amps, picked_50, picked_51 in (
            (599, 0, 0),
            (600, 1, 1),
            (571, 1, 1),
            (569, 1, 0),
            (541, 1, 0),
            (539, 0, 0),
        ):
            relay.set(phase_c_current=amps)
            assert master.read(STATUS, 2) == [picked_50 << 10, picked_51 << 1]
        relay.advance(100)
        assert master.char(BREAKER) == "C"


@pytest.mark.parametrize(
    ("register", "trip_bit", "pickup_bit", "target"),
    [
        (40269, 0, 10, 9),
        (40273, 2, 12, 11),
        (40277, 4, 14, 12),
        (40281, 1, 11, 1),
        (40285, 3, 13, 3),
        (40289, 5, 15, 4),
    ],
)
def test_each_definite_time_element(register, trip_bit, pickup_bit, target):
    with running_relay() as (relay, master):
        master.write(register, [*fp(10), *li(300)])
        relay.set(phase_b_current=4000)
        relay.advance(0.299)
        assert master.word(STATUS) == 1 << pickup_bit
        relay.advance(0.002)
        assert master.word(STATUS) == 1 << pickup_bit | 1 << trip_bit
        assert master.read(TARGETS, 2) == [1 << target, 0]


@pytest.mark.parametrize(("register", "status", "target"), [(40311, [0x100, 4], 0x0800), (40317, [0x200, 8], 0x1000)])
def test_neutral_and_negative_sequence_elements_see_only_unbalance(register, status, target):
    balanced = {f"phase_{phase}_current": 3000 for phase in "abc"}
    with running_relay(**balanced) as (relay, master):
        master.write(register, [*fp(5), *fp(1), *asc("F", 2)])
        relay.advance(10)
        assert master.read(STATUS, 2) == [0, 0]
        relay.set(phase_c_current=0)
        assert master.floats(49735, 2) == [3000, 1000]
        relay.advance(1.03)
        assert (master.read(STATUS, 2), master.word(TARGETS + 1)) == (status, target)


def test_each_phase_has_its_own_timer():
    with running_relay(**FIXED) as (relay, master):
        relay.set(phase_a_current=1000)
        relay.advance(0.5)
        relay.set(phase_b_current=1000, phase_a_current=50)
        assert_trips_after(relay, 1.028)
        assert master.word(TARGETS + 1) == 0x0200


def test_only_the_active_groups_settings_protect():
    with running_relay(**{"oc_50tp_pickup@1": 25}, phase_a_current=4000) as (relay, master):
        relay.advance(10)
        assert master.char(BREAKER) == "C"
        master.operate(40117, "1")
        relay.advance(0.1)
        assert (master.char(BREAKER), master.word(47518)) == ("O", 1)


def test_a_trip_from_fault_to_reclose():
    with running_relay(**FIXED, phase_a_current=200, phase_b_current=200, phase_c_current=200) as (relay, master):
        master.write(47364, [15000, *li(1000)])
        relay.set(phase_a_current=3200)
        relay.advance(1.1)
        assert (master.char(BREAKER), master.floats(49726, 5)) == ("O", [0] * 5)
        assert (master.read(STATUS, 2), master.read(TARGETS, 2)) == ([0, 0], [0, 0x0100])

        assert master.read(47512, 9) == [1, 1, 15000, *li(2028), 0b10, 0, 0, 0x0100]
        assert (master.word(47524), master.word(47527)) == (0, 0)
        assert master.floats(47525, 2) == pytest.approx([1.078, 0.05])
        assert master.floats(47530, 5) == [3200, 200, 200, 3000, 1000]

        master.write_one(TARGETS, 0xFFFF)
        master.operate(40135, "C")
        relay.advance(100)
        assert (master.char(BREAKER), master.read(TARGETS, 2)) == ("C", [0, 0])
        assert master.floats(49726, 3) == [200] * 3


def test_a_permanent_fault_trips_again_until_it_is_removed():
    with running_relay(**FIXED, phase_a_current=200, permanent_fault=True) as (relay, master):
        trip_and_reclose(relay)
        assert master.floats(49726) == [4000]
        relay.advance(2)
        assert (master.char(BREAKER), master.word(47512)) == ("O", 2)
        relay.set(permanent_fault=False, operate_breaker_switch_101="close")
        relay.advance(2)
        master.operate(40135, "C")
        assert master.floats(49726) == [200]


def test_a_fault_that_was_set_before_the_element_is_cleared_too():
    with running_relay() as (relay, master):
        relay.set(phase_a_current=4000, phase_b_current=4000, phase_c_current=4000, oc_50tp_pickup=25)
        relay.advance(1)
        assert master.word(TARGETS) == 0x0700
        master.operate(40135, "C")
        relay.advance(1)
        assert master.floats(49726, 3) == [52, 50, 51]


def test_targets_show_only_the_latest_trip_and_obey_the_mask():
    with running_relay(**FIXED, oc_50tp_pickup=50) as (relay, master):
        trip_and_reclose(relay, 1000)
        trip_and_reclose(relay, 9000)
        assert master.read(TARGETS, 2) == [0x0100, 0]
        master.write(41287, [0, 0xFFFF])
        trip_and_reclose(relay, 9000)
        assert master.read(TARGETS, 2) == [0, 0]


def test_a_held_current_that_follows_from_the_phases_still_protects():
    with running_relay(oc_50tn_pickup=1) as (relay, master):
        relay.set(residual_current=500)
        relay.advance(1)
        master.write_one(TARGETS, 0)
        assert (master.char(BREAKER), master.word(TARGETS)) == ("O", 0x0800)
        relay.bench.release(NAME)
        assert master.floats(49735) == [0]
        with pytest.raises(RelaysimError, match="number of amps"):
            relay.set(phase_a_current="nan")
