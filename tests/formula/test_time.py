"""Formulas that follow time. The expected values are the closed-form solutions."""

import math

import pytest
from pytest import approx

from relaysim import Bench
from tests.support.benches import write

DRIVE = """
points:
  run: {register: 40001}
  setpoint: {register: 40002, default: 50}
  speed: {register: 30001, type: float, formula: "ramp(setpoint if run else 0, 10)"}
  rpm: {register: 30003, formula: speed * 30}
  level: {register: 30004, type: float, range: [0, 100], formula: "integral(2 if speed > 45 else -1)"}
  turns: {register: 30006, type: float, formula: integral(speed)}
"""


def one(formula, keys="type: float", more=""):
    return f"""
        points:
          a: {{register: 40001}}
          b: {{register: 40002}}
          x: {{register: 40003, {keys}, formula: "{formula}"}}
        {more}
        """


@pytest.mark.parametrize("reads", [1, 7, 100])
def test_the_results_are_exact_however_often_they_are_read(make, reads):
    device = make(DRIVE)
    device.write(40001, 1)
    for _ in range(reads):
        device.after(10 / reads, "rpm")
    assert [device[name] for name in ("speed", "rpm", "level", "turns")] == approx([50, 1500, 11, 375], abs=0.002)


def test_an_integral_stays_in_its_range_and_leaves_it_at_once(make):
    device = make(DRIVE)
    assert device.after(100, "level") == 0
    device.write(40001, 1)
    assert device.after(1000, "level") == 100
    device.write(40001, 0)
    assert (device.after(2, "rpm"), device["level"]) == approx((900, 98.5), abs=0.002)


def test_no_timer_runs_at_rest_and_few_while_a_counter_counts(make):
    device = make(DRIVE)
    assert device.timers_within(1e6) == 0
    device.write(40001, 1)
    device.clock.advance(60)
    assert device.timers_within(1e6) < 30
    device.write(40001, 0)
    device.clock.advance(200)
    assert device.timers_within(1e6) == 0


def test_set_forces_a_result_until_it_is_released(make):
    device = make(DRIVE)
    device.set("speed", 46)
    assert (device.after(10, "speed"), device["rpm"], device["level"]) == (46, 1380, 20)
    device.release("speed")
    assert (device.after(5, "speed"), device["rpm"], device["level"]) == (0, 0, 15)


def test_a_ramp_starts_at_the_default_and_may_fall_at_its_own_rate(make):
    device = make(one("ramp(a, 1, 4)", "type: float, default: 20"))
    assert device.after(2, "x") == 12
    device.write(40001, 100)
    assert device.after(3, "x") == 15


def test_a_lag_covers_63_percent_in_its_time_and_comes_to_rest(make):
    device = make(one("lag(a, 10)"))
    device.write(40001, 100)
    assert device.after(10, "x") == approx(100 * (1 - 1 / math.e))
    assert device.after(300, "x") == 100
    assert device.timers_within(1e6) == 0


def test_a_slow_integral_is_not_lost_in_a_whole_number_register(make):
    device = make(one("integral(1 / 3600)", "type: uint16"))
    for _ in range(100):
        device.after(360, "x")
    assert device["x"] == 10


def test_an_integral_may_feed_itself(make):
    device = make(one("integral(-x / 10)", "type: float, default: 100"))
    assert device.after(20, "x") == approx(100 / math.e**2, rel=1e-3)


def test_a_comparison_that_undoes_itself_takes_whole_steps(make):
    device = make(one("integral(1 if x < 5 else -1)"))
    assert device.timers_within(15) < 300
    assert device["x"] == approx(5, abs=0.06)


@pytest.mark.parametrize("window", ["1000 < y < 1001", "abs(y - 1000.5) < 0.5", "1000 < y % 1200 < 1001"])
def test_a_brief_event_in_a_long_motion_is_not_missed(make, window):
    device = make(one(f"integral({window})", more="  y: {internal: true, type: double, formula: integral(1)}"))
    assert device.after(2000, "x") == approx(1, abs=0.001)


@pytest.mark.parametrize(
    ("formula", "steps"),
    [
        ("on_delay(a, 5)", [(1, 4.9, 0), (0, 1, 0), (1, 4.9, 0), (2, 0.1, 1), (0, 0, 0)]),
        ("off_delay(a, 5)", [(0, 0, 0), (1, 0, 1), (0, 4.9, 1), (1, 1, 1), (0, 4.9, 1), (0, 0.1, 0)]),
        ("on_delay(a, 0)", [(1, 0, 1)]),
        ("on_delay(a, 10 - a)", [(1, 5, 0), (6, 0, 1)]),
        ("latch(a & 1, a & 2)", [(1, 0, 1), (0, 9, 1), (3, 0, 0), (0, 0, 0)]),
        ("a > 1 and on_delay(a, 5)", [(1, 5, 0), (2, 0, 1)]),
        ("ramp(10 * on_delay(a, 5), 1)", [(1, 8, 3)]),
        ("on_delay(ramp(a, 1) > 2, 5)", [(9, 6.99, 0), (9, 0.02, 1)]),
        ("integral(1, 0, 10 - a)", [(0, 20, 10), (4, 0, 6)]),
        ("integral(4 / a)", [(2, 2, 4), (0, 9, 4), (4, 1, 5)]),
    ],
)
def test_a_timed_function_follows_its_input(make, formula, steps):
    device = make(one(formula))
    for a, seconds, expected in steps:
        device.write(40001, a)
        assert device.after(seconds, "x") == approx(expected), (a, seconds)


def test_a_master_may_preset_a_writable_integral(make):
    device = make(one("integral(2)", "access: rw"))
    device.clock.advance(10)
    assert device.write(40003, 5) is None
    assert device.after(1, "x") == 7
    assert make(one("a")).write(40003, 5) == 2


def test_a_behaviour_sees_a_moving_result_without_any_read(make):
    device = make(one("ramp(100, 1)", more="behaviours: {status_flags: {show: {b: x > 50}}}"))
    assert (device.after(49.9, "b"), device.after(0.2, "b")) == (0, 1)


def test_a_formula_follows_a_value_that_is_worked_out_when_read(make):
    device = make("""
        points:
          date: {internal: true, type: string(10)}
          time: {internal: true, type: string(8)}
          february: {register: 40001, formula: date == "2026-02-01"}
          seen: {register: 40002, formula: "latch(time == '23:59:00', 0)"}
        behaviours: {text_clock: {date: date, time: time}}
        """)
    assert (device["february"], device.after(130, "february"), device["seen"]) == (0, 1, 1)


def test_a_stored_integral_goes_on_after_a_restart(tmp_path):
    profile = write(tmp_path / "p.yaml", one("integral(1)", "type: float, store: true"))
    for total in (100, 200):
        with Bench(profile, manual_clock=True, state_dir=tmp_path) as bench:
            bench.advance(100)
            assert bench.get("p", "x") == total
