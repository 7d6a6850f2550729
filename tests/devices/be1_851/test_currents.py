"""The BE1-851's currents as phasors: short circuits, signals, and currents from outside. The CT ratio is 120."""

import pytest

from relaysim.errors import RelaysimError
from tests.support.relay import NAME, running_relay

METERING, TARGETS, BREAKER, FAULT_CURRENTS = 49726, 47384, 47388, 47530
RAMP = {"signal": "ramp", "to": 9000, "seconds": 10}


def test_each_short_circuit_has_the_textbooks_currents():
    # IA, IB, IC, 3 I0 and I2. Between two phases I2 is I / sqrt(3); with the ground it is I / 3.
    expected = {
        "ag": [4000, 0, 0, 4000, 1333.3],
        "bg": [0, 4000, 0, 4000, 1333.3],
        "cg": [0, 0, 4000, 4000, 1333.3],
        "ab": [4000, 4000, 0, 0, 2309.4],
        "bc": [0, 4000, 4000, 0, 2309.4],
        "ca": [4000, 0, 4000, 0, 2309.4],
        "abg": [4000, 4000, 0, 4000, 1333.3],
        "bcg": [0, 4000, 4000, 4000, 1333.3],
        "cag": [4000, 0, 4000, 4000, 1333.3],
        "abc": [4000, 4000, 4000, 0, 0],
        "none": [52, 50, 51, 1.732, 0.577],
    }
    with running_relay(short_circuit_current=4000) as (relay, master):
        for rotation in ("abc", "acb"):
            for kind, amps in expected.items():
                relay.set(phase_rotation=rotation, short_circuit=kind)
                assert master.floats(METERING, 5) == pytest.approx(amps, rel=1e-3), kind


def test_a_fault_between_phases_has_no_ground_target_and_is_gone_on_reclose():
    with running_relay(oc_50tp_pickup=25, oc_50tn_pickup=0.5, oc_50tq_pickup=15) as (relay, master):
        relay.set(phase_a_current=60, short_circuit="bc")
        assert master.floats(METERING, 3) == [60, 50, 51]
        relay.set(short_circuit_current=4000)
        relay.advance(1)
        assert (master.char(BREAKER), master.word(TARGETS)) == ("O", 0x1600)
        assert master.floats(FAULT_CURRENTS, 5) == pytest.approx([0, 4000, 4000, 0, 2309.4])
        master.operate(40135, "C")
        assert (master.floats(METERING, 3), relay.get("short_circuit")) == ([60, 50, 51], "none")


def test_three_phases_set_at_one_instant_make_a_record_that_agrees_with_itself():
    with running_relay(oc_50tp_pickup=25, oc_50tn_pickup=5) as (relay, master):
        relay.bench.set(NAME, {f"phase_{phase}_current": 4000 for phase in "abc"})
        relay.advance(1)
        assert (master.word(47519), master.floats(FAULT_CURRENTS, 5)) == (0x0700, [4000, 4000, 4000, 0, 0])
        master.operate(40135, "C")
        assert master.floats(METERING, 3) == [52, 50, 51]


def test_a_fault_that_spreads_before_the_breaker_opens_is_recorded_whole():
    with running_relay(oc_50tp_pickup=25) as (relay, master):
        relay.set(phase_a_current=4000)
        relay.advance(0.02)
        relay.set(phase_b_current=4500)
        relay.advance(1)
        assert (master.word(47519), master.floats(FAULT_CURRENTS, 3)) == (0x0300, [4000, 4500, 51])


@pytest.mark.parametrize(
    "fault",
    [
        {"phase_a_current": RAMP},
        {"short_circuit": "ab", "short_circuit_current": RAMP},
        {"short_circuit_current": 9000, "short_circuit": {"signal": "steps", "values": ["cg"], "repeat": True}},
        {"residual_current": RAMP},
    ],
)
def test_a_trip_ends_the_signal_that_drives_the_fault(fault):
    with running_relay(oc_50tp_pickup=25, oc_50tn_pickup=30) as (relay, master):
        relay.set(**fault)
        relay.advance(5)
        assert master.char(BREAKER) == "O"
        master.operate(40135, "C")
        relay.advance(20)
        assert (master.char(BREAKER), master.word(47512), master.floats(METERING, 3)) == ("C", 1, [52, 50, 51])


def test_a_signal_on_the_load_of_a_healthy_phase_outlives_the_trip():
    with running_relay(oc_50tp_pickup=25) as (relay, master):
        relay.set(phase_b_current={"signal": "ramp", "to": 150, "seconds": 10}, phase_a_current=RAMP)
        relay.advance(5)
        master.operate(40135, "C")
        relay.advance(10)
        assert master.floats(METERING, 3) == [52, 150, 51]


def test_currents_from_outside_have_angles_and_stay_after_a_trip():
    currents = {"phase_a_current": 0, "phase_b_current": 4000, "phase_c_current": 4000}
    with running_relay(external_currents=True, oc_50tp_pickup=25) as (relay, master):
        relay.bench.set(NAME, currents | {"phase_b_angle": -90, "phase_c_angle": 90})
        for fault_number in (1, 2):
            assert master.floats(METERING, 5) == pytest.approx([0, 4000, 4000, 0, 2309.4])
            relay.advance(1)
            assert (master.floats(METERING, 5), master.word(47512)) == ([0] * 5, fault_number)
            master.operate(40135, "C")


def test_injected_currents_override_the_feeders_and_are_judged_by_the_rotation_setting():
    with running_relay() as (relay, master):
        relay.set(injected_currents="100@0 100@120 100@-120")
        assert master.floats(METERING, 5) == [100, 100, 100, 0, 100]
        master.write_one(41020, 2)
        assert master.floats(METERING, 5) == [100, 100, 100, 0, 0]
        for wrong in ("100", "1@0 2@0", "nan@0 1@0 1@0", "-1@0 1@0 1@0", "1@0@0 1@0 1@0"):
            with pytest.raises(RelaysimError, match="AMPS@DEGREES"):
                relay.set(injected_currents=wrong)
        relay.set(injected_currents="")
        assert master.floats(METERING, 3) == [52, 50, 51]


def test_the_panels_settings_are_those_of_the_active_group(tmp_path):
    with running_relay(tmp_path, **{"oc_50tp_pickup@0": 25, "oc_50tp_pickup@1": 40}) as (relay, master):
        assert relay.get("active_50tp_pickup") == 25
        master.operate(40117, "1")
        assert relay.get("active_50tp_pickup") == 40
        relay.set(active_50tp_pickup=30)
        assert master.floats(40269) == [25]
    with running_relay(tmp_path) as (relay, master):
        master.write_one(40036, 1)
        assert (master.floats(40269), relay.get("active_50tp_pickup")) == ([30], 30)
