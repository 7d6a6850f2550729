"""Shipped behaviours, wired by a user's profile to points that they were not written for."""

import struct

import pytest

from relaysim.behaviours.device_type import wire
from relaysim.errors import InputError
from relaysim.files.document import Document
from relaysim.profile.loading.loader import profile_from
from tests.fuzz.campaign import no_logged_failure
from tests.support.rig import Rig

_ODD_POINTS = """
  odd_text: {internal: true, type: string(4)}
  odd_signed: {internal: true, type: int16}
  odd_float: {internal: true, type: double}
  odd_wide: {internal: true, type: uint64}
"""


@pytest.fixture
def extend(tmp_path):
    def load(parent, behaviour="", points=""):
        text = f"extends: {parent}\nbehaviours: {{{behaviour}}}\npoints:{_ODD_POINTS}  {points}"
        return wire(profile_from(Document.parse(text, tmp_path / "own.yaml")))

    with no_logged_failure():
        yield load


def shown(rig, *names):
    device = rig.running[0].device
    points = [device.profile.find(name) for name in names]
    for point in points:
        device.refresh(point.table, point.address, point.words)
    return [device.get(point) for point in points]


@pytest.mark.parametrize(
    ("parent", "behaviour", "complaint"),
    [
        ("be1-851", "targets: {status: [odd_signed]}", "name a uint or bits point"),
        ("be1-851", "error_detail: {text: odd_float}", "name a string point"),
        ("be1-851", "poll_block: {block: odd_text}", "not internal"),
        ("be1-851", "report_window: {epoch: 9999-12-31}", "year 9999"),
        ("be1-851", "bank_window: {first: phase_ct_ratio}", "has no banks"),
        ("be1-851", "breaker: {command: operate_group}", "lacks the label trip"),
        ("be1-851", "password_areas: {open_sections: [Templates]}", "no section 'Templates'"),
        ("be1-851", "password_areas: {other_points: settings}", "did you mean setting"),
        ("be1-851", "overcurrent: {curves: {S1: [1, 1, 1, 1, 1, 1]}}", "not in `curves`"),
        ("be1-851", "fault_recorder: {log: oc_51p_pickup}", "too small for a fault record"),
        ("be1-851", "coerced_writes: {limits: [phase_ct_ratio]}", "has no mode"),
        ("be1-851", "report_window: {reports: {rf: {title: A, shows: faults}}}", "for each label"),
        ("decs-250", "user_login: {timeout: odd_text}", "name a point that holds a number"),
        ("decs-250", "synchronous_machine: {reactance: 1e-300}", "too small"),
        ("decs-250", "user_login: {write_level: seting}", "did you mean setting"),
        ("decs-250", "text_clock: {date: field_current}", "cannot hold free text"),
        ("decs-250", "mode_commands: {toggles: [{command: raise_input, status: limiter_mode}]}", "exactly two"),
        (
            "decs-250",
            "setpoint_adjuster: {setpoints: [{mode: avr, point: avr_setpoint}, {mode: fcr, point: fcr_setpoint}]}",
            "no range",
        ),
        ("decs-250", "synchronous_machine: {mode: limiter_mode}", "avr, fcr, pf, var"),
        ("decs-250", "synchronous_machine: {loop_outputs: {control_output_fvr: [fvr]}}", "unknown loop"),
        (
            "decs-250",
            "annunciator: {words: [{status: 47306, annunciation: 47307, unlatched: [scl]}]}",
            "did you mean in_scl",
        ),
        ("dgc-2020", "engine: {fuel_level: odd_text}", "name a point that holds a quantity"),
        ("dgc-2020", "engine: {coolant_at_rest: 1e308}", "too large"),
        ("dgc-2020", "calendar_clock: {hours: odd_float}", "no whole number"),
        ("dgc-2020", "own: {use: mirror, pairs: [[odd_text, odd_float]]}", "name two of a kind"),
        ("dgc-2020", "own: {use: mirror, copies: [{from: mode, to: odd_wide, codes: [[0, -1]]}]}", "fit odd_wide"),
        ("dgc-2020", "engine: {starter: mode is of}", "not one of its labels"),
        (
            "dgc-2020",
            "run_counters: {counters: {own: {show: [fuel_level], remainder: tank_hours}}}",
            "cannot hold a fraction",
        ),
        (
            "dgc-2020",
            "generator_overcurrent: {elements: {global_alarm: [{pickup: 1, dial: 1, curve: mode}]}}",
            "not in `curves`",
        ),
        ("dgc-2020", "engine: {starter: moed}", "has no point"),
        ("dgc-2020", "engine: {rated_speed: alarm_codes.overspeed}", "is not a quantity"),
        ("dgc-2020", "engine_control: {state: mode}", "lacks the label ready"),
        ("dgc-2020", "shutdowns: {alarms: {global_alarm: {input: fuel_level}}}", "go together"),
    ],
)
def test_a_point_or_constant_that_cannot_work_is_refused_with_its_line(extend, parent, behaviour, complaint):
    with pytest.raises(InputError, match=f"own.yaml:2: .*{complaint}") as refused:
        extend(parent, behaviour)
    assert len(refused.value.problems) == 1


@pytest.mark.parametrize(("load", "kilowatts"), [("nan", 0), (1e-320, 0), (-1e299, 0), (50, 50)])
def test_a_model_runs_on_whatever_a_float_holds(extend, load, kilowatts):
    rig = Rig(extend("dgc-2020", "generator: {load: odd_float, connected: engine_speed}"))
    rig.set("odd_float", load)
    rig.set("mode", "run")
    rig.clock.advance(20)
    assert shown(rig, "engine_speed", "three_phase_power") == [1800, kilowatts]


def test_a_quantity_may_name_a_point_that_starts_with_an_underscore(extend):
    rig = Rig(extend("dgc-2020", "engine: {rated_speed: _rated}", "_rated: {internal: true, default: 1750}"))
    rig.set("mode", "run")
    rig.clock.advance(20)
    assert shown(rig, "engine_speed") == [1750]


def test_a_demand_that_is_wired_to_the_state_does_not_hang(extend):
    rig = Rig(extend("dgc-2020", "engine_control: {demand: engine_state is ready}"))
    rig.clock.advance(1)
    assert rig.ask(bytes.fromhex("03 01F3 0001")) == bytes.fromhex("03 02 07E4")


def test_cranks_of_no_length_end_in_an_overcrank(extend):
    rig = Rig(extend("dgc-2020", "engine_control: {cycle_time: 0, rest_time: 0, cycles: 50}"))
    rig.set("fails_to_start", 1)
    rig.set("mode", "run")
    rig.clock.advance(4.9)
    assert shown(rig, "alarm_codes") == [0]
    rig.clock.advance(0.2)
    assert shown(rig, "alarm_codes") == [1 << 5]


def test_hours_carry_into_the_year_however_many_they_are(extend):
    rig = Rig(extend("dgc-2020", "calendar_clock: {hours: odd_wide, year: odd_signed, base_year: 0}"))
    rig.set("odd_wide", 24 * 146097 * 25 + 1)
    assert shown(rig, "odd_signed", "clock_month", "odd_wide") == [2026 + 400 * 25, 1, 1]


def test_a_fault_record_holds_the_largest_current_that_it_can(extend):
    rig = Rig(extend("be1-851", "fault_recorder: {currents: [odd_float, odd_float, odd_float, odd_float, odd_float]}"))
    rig.set("odd_float", 1e299)
    rig.set("fault_record_trigger", 1)
    assert shown(rig, "latest_fault_number", "fault_phase_a_current") == [1, pytest.approx(3.4028235e38)]


@pytest.mark.parametrize(("written", "delay"), [("nan", 0), (1e12, 0), (-5, 0), (25, 25)])
def test_the_line_takes_only_a_possible_delay(extend, written, delay):
    rig = Rig(extend("be1-851", "port_settings: {response_delay_ms: odd_float}"))
    rig.set("odd_float", written)
    assert rig.running[0].device.line.response_delay_ms == delay


def test_two_poll_blocks_that_mirror_each_other_are_answered(extend):
    points = "slot: {register: 45001}\n  second: {register: 45002, type: block(1), access: r}"
    rig = Rig(extend("be1-851", "own: {use: poll_block, first_assignment: slot, block: second}", points))
    rig.set("slot", 9875)
    rig.set("poll_block_assignment_1", 5002)
    assert rig.ask(struct.pack(">BHH", 3, 5001, 1)) == bytes.fromhex("03 02 0000")
