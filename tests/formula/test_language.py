"""What a formula may say, and what it gives."""

import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relaysim.formula.compiler import compile_formula
from relaysim.formula.model import Frame
from relaysim.formula.names import Names
from tests.support.rig import shipped

POINTS = """
points:
  a: {register: 40001, default: 7}
  b: {register: 40002, type: int16, scale: 0.5, default: -2.5}
  a_b: {register: 40003, default: 99}
  mode: {register: 40004, values: {0: off, 1: low oil, 2: auto, 3: a}, default: auto}
  flags: {register: 40005, type: bits16, bits: {0: hot, 3: 50tp}, default: 8}
  tag: {register: 40006, type: string(4), default: pump}
  gone: {register: 40008, type: float, default: n/a}
  max: {register: 40010, default: 3}
"""


def with_result(formula, keys="type: double"):
    return f"{POINTS}  x: {{internal: true, {keys}, formula: {json.dumps(formula)}}}"


@pytest.mark.parametrize(
    ("formula", "result"),
    [
        ("a + b * 2 - 1", 1),
        ("a-b", 9.5),
        ("-2 ** 2 + 2 ** -1 + 2 ** 3 ** 2", 508.5),
        ("a // 2 + a % 4 + 0x10 + 0b11 + 1e-1 + .5 + 010", 35.6),
        ("a & 3 | 1 << 4", 19),
        ("xor(a, 2) + bit(a, 2) + (~a & 15)", 14),
        ("0 < a <= 7 != b", 1),
        ("a AND NOT b or false", 0),
        ("(a and b) + (0 or 5)", 2),
        ("1 if a < 0 else 2 if b > 0 else 3", 3),
        ("mode is auto", 1),
        ("(mode is not low_oil) + (mode == auto) + (auto == mode) + (mode != 'Low Oil')", 4),
        ("mode == a", 0),
        ("mode in (off, auto) and mode not in (1, 3)", 1),
        ("flags.50tp * 10 + flags.hot + flags.3 + 40005.b3", 12),
        ("register(40001) + 40001", 40008),
        ("5 if 40001 else 6", 5),
        ("tag == 'pump' and (tag is pump)", 1),
        ("gone + 1", 1),
        ("max(max, 2) + min(4, a, 9) + clamp(a, 0, 5) + abs(b) + sign(b)", 13.5),
        ("round(2.5) + round(b) + round(1.256, 2) + int(b) + floor(b) + ceil(b)", -5.74),
        ("sqrt(16) + hypot(3, 4) + log(8, 2) + log10(100) + exp(0)", 15),
        ("degrees(atan2(1, 1)) + sin(pi / 2) + cos(radians(60))", 46.5),
        (" + ".join(["a"] * 2000), 14000),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_formula_gives_what_a_calculator_would(make, formula, result):
    assert make(with_result(formula))["x"] == pytest.approx(result)


@pytest.mark.parametrize(
    ("keys", "formula", "result"),
    [
        ("type: uint16", "b", 0),
        ("type: int16, scale: 0.1", "a / 3", 2.3),
        ("range: [10, 20]", "a", 10),
        ("type: bit", "b", 1),
        ("type: bits16", "~a", 0xFFF8),
        ("type: uint64", "2 ** 63 + 1", 2**63 + 1),
        ("values: {0: idle, 5: Full Load}", "full_load if a else 'idle'", 5),
        ("values: {0: idle, 1: a}", "a", 7),
        ("type: string(4)", "'too long' if a else tag", "too "),
        ("type: char, values: {C: closed, O: open}", "open if a else closed", "O"),
    ],
)
def test_a_result_is_fitted_to_its_point(make, keys, formula, result):
    assert make(with_result(formula, keys))["x"] == result


@pytest.mark.parametrize(
    ("formula", "advice"),
    [
        ("a ^ 2", "** for a power"),
        ("a = 2", "== to compare"),
        ("a && b", "`and`"),
        ("mde + 1", "did you mean mode"),
        ("mode == atuo", "did you mean auto"),
        ("mode is atuo", "did you mean auto"),
        ("flags.cold", "no bit 'cold'"),
        ("rmp(a, 1)", "did you mean ramp"),
        ("ramp(a)", "ramp(target, per_second)"),
        ("integral(a, 1)", "integral(per_second, low, high)"),
        ("(a + 1", "missing )"),
        ("a + 1)", "remove it"),
        ("a if b", "A if CONDITION else B"),
        ("a * 0,5", "decimals with a point"),
        ("a > 5V", "'5V' is not a number"),
        ("40001 > 5", "register(40001)"),
        ("tag * 2", "is text"),
        ("tag", "gives text"),
        ("__import__('os')", "no function"),
        ("a.__class__", "no bit"),
        ("[a for a in a]", "cannot stand"),
        ("(" * 500 + "a" + ")" * 500, "nested"),
        ("-" * 500 + "a", "nested"),
        ("2**" * 500 + "a", "nested"),
        ("max(1, " * 32 + "nope" + ")" * 32, "no point 'nope'"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_is_reported_with_its_line_and_its_fix(problems, formula, advice):
    [(line, message)] = problems(with_result(formula))
    assert line == 10
    assert message.startswith("x: formula: ")
    assert advice in message


def test_every_cycle_is_reported_with_its_points(problems):
    found = problems("""
        points:
          a: {register: 40001, formula: b + 1}
          b: {register: 40002, formula: "on_delay(a, 1)"}
          c:
            register: 40003
            formula: c + 1
          d: {register: 40004, formula: "integral(1 - d)"}
        """)
    assert [line for line, _ in found] == [2, 6]
    assert "a -> b -> a" in found[0][1]
    assert "c -> c" in found[1][1]


def test_a_formula_may_not_compete_with_a_behaviour(problems):
    [(line, message)] = problems("extends: decs-250\npoints: {field_current: {formula: '1'}}")
    assert (line, "a behaviour calculates" in message) == (2, True)


@pytest.mark.parametrize("formula", ["9 / (a - 8)", "9 + 0 * sqrt(7 - a)", "9 + 0 * 9 ** 9 ** (a * 9 - 63)"])
def test_a_failure_is_logged_once_and_the_device_goes_on(make, caplog, formula):
    device = make(with_result(f"abs({formula})") + "\n  y: {register: 40020, formula: a * 2}")
    for a in (8, 7, 8):
        assert device.write(40001, a) is None
        assert (device["x"], device["y"]) == (9, 2 * a)
    [record] = [record for record in caplog.records if "no result" in record.getMessage()]
    assert "p.yaml:10" in record.getMessage()


def test_thousands_of_formulas_follow_one_input_in_any_order(make):
    chain = "".join(f"  c{n}: {{internal: true, formula: c{n + 1} + 1}}\n" for n in range(1200))
    device = make(
        f"points:\n{chain}  c1200: {{internal: true}}\n"
        "  r{n}: {register: 40001, repeat: 1200, formula: 'c1200 + {n} + ramp(0, 1)'}"
    )
    device.set("c1200", 5)
    assert (device["c0"], device["r1"], device["r1200"]) == (1205, 6, 1205)


_SUMS = st.recursive(
    st.integers(0, 9).map(str),
    lambda part: st.one_of(
        st.tuples(part, st.sampled_from(["+", "-", "*", "//", "%", "&", "|", "<", "==", ">="]), part).map(" ".join),
        part.map("({})".format),
        part.map("-{}".format),
        st.tuples(part, part, part).map(lambda parts: "({} if ({}) else {})".format(*parts)),
    ),
)


@given(_SUMS)
def test_precedence_is_pythons(text):
    profile = shipped("decs-250").profile
    formula = compile_formula(text, Names(profile), profile.find("droop"))
    try:
        expected = eval(text)
    except ZeroDivisionError:
        with pytest.raises(ZeroDivisionError):
            formula.evaluate(Frame(None))
    else:
        assert math.isclose(formula.evaluate(Frame(None)), expected)


ODD = """
points:
  if: {register: 40001, default: 1}
  low_oil: {register: 40002}
  mode: {register: 40003, default: 1, values: {0: "a+b", 1: "(n/a)", 2: not, 3: 50 Hz, 4: "x>1", 5: "it's", 6: and}}
  word: {register: 40004, type: bits16, bits: {0: "o/c(1)", 1: a-b, 2: "52"}, default: 5}
  volts: {register: 40005, scale: 0.1, offset: 10, unit: V, default: 10}
  tag: {register: 40006, type: string(4), default: "a)"}
  letter: {register: 40008, type: char, default: "0"}
  coil: {register: "00001", default: 1}
  gain: {register: 40009, banks: 2, default: 4}
  true: {register: 40010}
  out: {register: 40020}
behaviours:
  status_flags: {show: {out: %s}}
"""


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("if", 1),
        ("not Low-Oil", 1),
        ("true", 0),
        ("mode is (n/a)", 1),
        ("mode is a+b or mode is x>1 or mode is it's or mode is 50-hz", 0),
        ("mode is not and if", 0),
        ("mode is not and or low_oil", 1),
        ("not mode is not 1", 1),
        ("word.o/c(1) and not word.a-b and word.52", 1),
        ("word is o/c(1)+52", 1),
        ("40002", 0),
        ("400001 and 00001 and 40004.2 and not 40004.b1", 1),
        ("40004.1", 0),
        ("40003 is 1", 1),
        ("volts", 0),
        ("volts is 10.02V", 1),
        ("tag is a) and letter is 0 and coil is yes", 1),
        ("gain@1 is 0x4", 1),
        ("low_oil  and\tif or coil", 1),
    ],
)
def test_a_condition_of_the_first_release_keeps_its_meaning(make, condition, holds):
    assert make(ODD % json.dumps(condition))["out"] == holds


def test_a_behaviours_condition_is_a_formula_without_time(make, problems, caplog):
    device = make(ODD % '"(40001 or low_oil) and 20 / gain > 4"')
    assert device["out"] == 1
    for gain in (0, 5, 0):
        device.set("gain", gain)
        assert device["out"] == 0
    assert caplog.text.count("division by zero") == 1
    assert "internal point" in problems(ODD % '"on_delay(coil, 1)"')[0][1]
    assert "no point at 49999" in problems(ODD % "49999")[0][1]
