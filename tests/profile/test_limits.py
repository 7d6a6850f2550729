"""What may be typed for a point, whether it is allowed, and what is nearest."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relaysim.profile.limits import nearest_allowed, rounding_note, why_refused
from relaysim.profile.loading.loader import load_profile


@pytest.fixture
def point(load):
    return lambda keys: load(f"points: {{x: {{register: 40001, {keys}}}}}").points["x"]


@pytest.mark.parametrize(
    ("keys", "written", "raw"),
    [
        ("unit: 1", "11", 11),
        ("unit: 1", "11 1", 11),
        ("unit: 0", "100", 100),
        ("unit: F", "0x1F", 31),
        ("unit: e3", "1e3", 1000),
        ("unit: 0.1 V", "20 0.1 V", 20),
        ("unit: °C", "21°c", 21),
        ("unit: ms", "0.3s", 300),
        ("unit: ms", "300 MS", 300),
        ("unit: s", "2 min", 120),
        ("unit: s, scale: 0.1", "300ms", 3),
        ("unit: kW", "1.5 MW", 1500),
        ("unit: mW", "2 W", 2000),
        ("unit: MW", "5 mw", 5),
        ("values: {0: mW, 1: W, 2: MW}", "MW", 2),
        ("values: {0: MW, 1: W, 2: mW}", "mW", 2),
        ("values: {0: mW, 1: W, 2: MW}", "w", 1),
        ("values: {0: a-b, 1: a_b}", "a_b", 1),
        ("values: {0: ramp up}", "Ramp-Up", 0),
    ],
)
def test_typed_text_is_read_as_meant(point, keys, written, raw):
    assert point(keys).parse(written) == raw


@pytest.mark.parametrize(
    ("keys", "written", "message"),
    [
        ("values: {0: mW, 2: MW}", "mw", "could mean mW or MW"),
        ("values: {0: mW, 1: W}", "MW", "not one of its labels"),
        ("unit: V", "5 A", "cannot be converted to V"),
        ("unit: 0.1V", "50.1V", "cannot be converted"),
        ("unit: mW", "1 MW", "out of range"),
    ],
)
def test_text_that_could_be_misread_is_refused(point, keys, written, message):
    with pytest.raises(ValueError, match=message):
        point(keys).parse(written)


@pytest.mark.parametrize(
    ("keys", "written", "note"),
    [
        ("unit: ms", 0.3, "0.3 ms was rounded to 0 ms, the nearest that the point can hold"),
        ("unit: A, scale: 0.1, range: [0.5, 9], values: {0: off}", "0.04", "0.04 A was rounded to 0 A (off)"),
        ("type: float16", "1000.3", "1000.3 was rounded to 1000.5"),
        ("unit: ms", "0.3s", ""),
        ("scale: 0.1", 0.3, ""),
        ("type: float", 1.23456789, ""),
        ("values: {0: 9600, 1: 19200}", "9600", ""),
    ],
)
def test_rounding_is_said(point, keys, written, note):
    target = point(keys)
    said = rounding_note(target, written, target.parse(written))
    assert said.startswith(note)
    assert bool(said) == bool(note)


def test_only_the_bench_may_give_a_state(point):
    target = point("values: {0: stop}, states: {9: failed}")
    assert not why_refused(target, 9)
    assert "failed is out of range" in why_refused(target, 9, from_master=True)


def test_a_range_follows_its_setting_and_is_widest_when_that_is_unknown(load):
    low = load("""
        points:
          battery: {register: 40001, values: {0: 12v, 1: 24v}}
          low: {register: 40002, range: [6, 12], range_by: battery, ranges: {24v: [12, 24]}}
    """).points["low"]
    assert [bool(why_refused(low.resolve(lambda _, at=at: at), 20)) for at in (0, 1, None)] == [True, False, False]
    assert why_refused(low.resolve(lambda _: None), 25) == "25 is out of range; give 6 to 24"


def test_the_nearest_value_is_a_labelled_extra_only_when_that_is_asked_for(point):
    pickup = point("scale: 0.1, range: [0.5, 16], values: {0: disabled}")
    assert [nearest_allowed(pickup, value) for value in (0, 0.1, 3, 99)] == [0, 5, 30, 160]


RANGED = [point for point in load_profile("be1-851").points.values() if point.spans]


@given(st.sampled_from(RANGED), st.floats())
def test_the_nearest_value_is_always_allowed(target, value):
    assert not why_refused(target, nearest_allowed(target, value))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("points: {a: {register: 40001, type: uint16, byte: high}}", "does not fit in one byte"),
        ("points: {a: {register: 40001, byte: low}, b: {register: 40001, byte: low}}", "`byte: high`"),
        ("points: {a: {register: 40001, scale_by: b}}", "scale_by: there is no point 'b'"),
        ("points: {a: {register: 40001, scale_by: a}}", "its own point"),
        ("points: {a: {register: 40001, scale_by: b}, b: {register: 40002, type: float}}", "power of ten"),
        ("points: {a: {register: 40001, type: string(2), scale_by: b}, b: {register: 40002}}", "only a number"),
        ("points: {a: {register: 30001, also_input: true}}", "as a holding register"),
        ("points: {a: {register: 40001, also_input: true}, b: {register: 30001}}", "function 04 reads both"),
        ("tables: {holding: {wide: 1-9}}\npoints: {a: {address: 1}}", "use a 32-bit `type`"),
        ("tables: {holding: {wide: 1-9}}\npoints: {a: {address: 0, type: float}}", "crosses the edge"),
        ("tables: {holding: {wide: 9-1}}", "write it as 7001-7999"),
        ("tables: {coils: {wide: 1-9}}", "only registers"),
        ("points: {a: {register: 40001, default_hex: 01}}", "takes 2 bytes"),
        ("rules: {exception_status: a}\npoints: {a: {register: 40001}}", "add 7 to `functions`"),
        ("points: {a: {register: 40001, formula: max(1, 2)}}", "in quotes"),
    ],
)
def test_a_layout_that_cannot_be_is_explained(problems, text, message):
    assert any(message in found for _, found in problems(text))
