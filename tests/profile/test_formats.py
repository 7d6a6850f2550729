import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relaysim.modbus.tables import Table
from relaysim.profile.formats import format_named, swap_words
from relaysim.profile.loading.loader import load_profile
from relaysim.profile.point import Point

INTEGERS = [f"{kind}{bits}" for kind in ("uint", "int", "bits") for bits in (8, 16, 32, 64)] + ["dp", "tp"]
ORDERS = st.sampled_from(["high-first", "low-first"])

# The worked examples of the makers' manuals, and the DP and TP vectors that follow from their rule.
COMMON = [
    ("float", 95800, "1C00 47BB"),
    ("uint32", 95800, "7638 0001"),
    ("uint16", 4660, "1234"),
    ("uint8", 132, "0084"),
]
STRINGS = [("string(8)", "PASSWORD", "5041 5353 574F 5244"), ("string(8)", "P", "5000 0000 0000 0000")]
EXAMPLES = {
    "be1-851": [
        *COMMON,
        *STRINGS,
        ("dp", 95800, "0009 16A8"),
        ("char", "D", "0044"),
        ("bits64", 0x123456789ABCDEF0, "1234 5678 9ABC DEF0"),
    ],
    "decs-250": [*COMMON, *STRINGS, ("float", 0, "0000 0000"), ("float", "n/a", "FFFF FFFF")],
    "dgc-2020": [
        *COMMON,
        ("int32", 95800, "7638 0001"),
        ("float", "n/a", "FFFF FFFF"),
        ("dp", 480, "0000 01E0"),
        ("dp", 9999, "0000 270F"),
        ("dp", 10000, "0001 0000"),
        ("dp", 15000, "0001 1388"),
        ("dp", 95800, "0009 16A8"),
        ("tp", 95800, "0000 0009 16A8"),
        ("tp", 123456789, "0001 0929 1A85"),
    ],
}


@pytest.mark.parametrize("device", EXAMPLES)
def test_worked_examples_under_each_device_s_own_word_orders(device):
    rules = load_profile(device).rules
    for kind, value, registers in EXAMPLES[device]:
        point = Point("p", Table.HOLDING, 0, format_named(kind, rules.word_order, rules.bitmap_word_order))
        assert point.format.encode(point.parse(value)) == bytes.fromhex(registers), (kind, value)
        decoded = point.to_value(point.format.decode(bytes.fromhex(registers)))
        assert math.isnan(decoded) if value == "n/a" else decoded == value


@pytest.mark.parametrize(
    ("kind", "order", "raw", "registers"),
    [
        ("int8", "high-first", -1, "00FF"),
        ("int16", "high-first", -2, "FFFE"),
        ("int32", "low-first", -2, "FFFE FFFF"),
        ("uint64", "low-first", 0x0001000200030004, "0004 0003 0002 0001"),
        ("float", "high-first", 95800.0, "47BB 1C00"),
        ("double", "high-first", 1.0, "3FF0 0000 0000 0000"),
        ("string(3)", "low-first", "ABC", "4142 4300"),
    ],
)
def test_signs_and_orders(kind, order, raw, registers):
    assert format_named(kind, order).encode(raw) == bytes.fromhex(registers)
    assert format_named(kind, order).decode(bytes.fromhex(registers)) == raw


@given(st.sampled_from(INTEGERS), ORDERS, st.data())
def test_every_integer_comes_back(kind, order, data):
    form = format_named(kind, order)
    raw = data.draw(st.integers(form.low, form.high))
    registers = form.encode(raw)
    assert (len(registers), form.decode(registers), form.flaw(registers)) == (2 * form.words, raw, "")


@given(st.sampled_from(INTEGERS), ORDERS, st.binary(min_size=8, max_size=8))
def test_registers_without_a_flaw_are_one_value_s_only_encoding(kind, order, data):
    form = format_named(kind, order)
    registers = data[: 2 * form.words]
    assert form.flaw(registers) or form.encode(form.decode(registers)) == registers


@given(st.floats(width=32, allow_nan=False))
def test_floats_come_back_and_low_first_swaps_their_words(value):
    high, low = format_named("float"), format_named("float", "low-first")
    assert low.decode(low.encode(value)) == value
    assert low.encode(value) == swap_words(high.encode(value))


@given(st.sampled_from([*INTEGERS, "float", "double"]), st.floats(allow_nan=False))
def test_any_number_is_clamped_to_what_the_format_holds(kind, number):
    form = format_named(kind)
    assert form.low <= form.decode(form.encode(form.nearest(number))) == form.nearest(number) <= form.high


@given(st.text(st.characters(min_codepoint=1, max_codepoint=255), max_size=7))
def test_text_comes_back(text):
    form = format_named("string(7)")
    assert (form.decode(form.encode(text)), len(form.encode(text))) == (text, 8)


@given(
    st.integers(-(2**31), 2**31 - 1),
    st.sampled_from([0.1, 0.01, 0.03125, 0.0007813, 10, -0.5]),
    st.sampled_from([0, -273]),
)
def test_an_engineering_value_gives_back_its_raw_number(raw, scale, offset):
    point = Point("p", Table.HOLDING, 0, format_named("int32"), scale=scale, offset=offset)
    assert point.parse(str(point.to_value(raw))) == raw


@pytest.mark.parametrize(("kind", "registers"), [("dp", "0000 2710"), ("tp", "0000 2710 0000"), ("uint8", "0100")])
def test_registers_that_are_no_value_have_a_flaw(kind, registers):
    assert format_named(kind).flaw(bytes.fromhex(registers))


def test_a_dp_value_with_a_part_above_9999_encodes_as_the_largest():
    dp = format_named("dp")
    assert dp.encode(dp.decode(b"\xff" * 4)) == bytes.fromhex("FFFF 270F")
