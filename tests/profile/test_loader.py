import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relaysim.errors import InputError, NotFoundError
from relaysim.files.document import Document
from relaysim.profile.listing import listed_points, record, table_row
from relaysim.profile.loading.loader import load_profile, profile_from
from relaysim.profile.schema import PointSpec, ProfileSpec


def test_what_yaml_1_1_would_misread_keeps_its_meaning(load):
    points = load("""
        points:
          coil: {register: 00010, default: on}
          mode: {register: 40001, values: {0: off, 1: on, 02: no}, default: no}
          count: {register: 40002, range: [010, 1e3], default: 0100}
          clock: {register: 40003, type: string(6), default: 12:30}
          version: {register: 40006, type: string(4), default: 1.10}
    """).points
    assert (points["coil"].address, points["coil"].default) == (9, b"\0\1")
    assert (points["mode"].values, points["mode"].default) == ({0: "off", 1: "on", 2: "no"}, b"\0\2")
    assert (points["count"].spans, points["count"].default) == (((10, 1000),), b"\0\x64")
    assert (points["clock"].default, points["version"].default) == (b"12:30\0", b"1.10")


def test_case_and_stray_spaces_do_not_matter(load):
    profile = load("""
        Rules: {Word-Order: LOW FIRST}
        POINTS:
          Line Voltage : {Register: " 40001 ", Type: Float32, Access: R/W, Default: "1,5"}
    """)
    assert profile.find("line-voltage").default == bytes.fromhex("0000 3FC0")


def test_every_error_is_listed_with_its_line(problems):
    found = problems("""
        rules: {max_read: 200}
        points:
          a: {register: 40001, type: float, range: [0, 10], default: 11}
          b: {register: 40002, acess: r}
          c: {register: 4001}
          d: {register: 30001, access: rw, range: [0, 70000], default: -1}
          1e: {register: 40010}
          f: {register: 40011, access: maybe, range: [0, 1], default: 2}
          g: {register: 40011, type: flaot, default: 1.5e30}
          h: {register:40020}
          a: {register: 40030}
        panel: {readings: [a, nothing]}
    """)
    expected = [
        (1, "max_read: too large; give 125 or less"),
        (3, "a: default: 11.0 is out of range; give 0.0 to 10.0"),
        (4, "b (uint16, 40002) overlaps a (float, 40001-40002)"),
        (4, "unknown key 'acess'; did you mean access"),
        (5, "'4001' is not a register number"),
        (6, "a master cannot write the input table"),
        (6, "default: -1 is out of range"),
        (6, "range: 0 to 70000 does not fit a uint16"),
        (7, "'1e' is not a name"),
        (8, "access: 'maybe' is not known"),
        (8, "f: default: 2 is out of range"),
        (9, "overlaps f"),
        (9, "unknown type 'flaot'; did you mean float?"),
        (10, "give exactly one of `register`"),
        (10, "with a space after the colon"),
        (11, "duplicate key 'a', first on line 3"),
        (12, "has no point 'nothing'"),
    ]
    assert [line for line, _ in found] == [line for line, _ in expected]
    for (_, message), (_, part) in zip(found, expected, strict=True):
        assert part in message


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("points: {a: {register: 40001, Register: 40002}}", "duplicate key 'register'"),
        ("points: {a: {register: 40001}, A: {register: 40002}}", "already used"),
        ("tables: {holding: {size: 1}, Holding: {size: 2}}", "duplicate key 'holding'"),
        ("points: {a: {register: 40001, values: {1: x, 01: y}}}", "the same code"),
        ("points: {a: {register: 40001, scale: 0,1}}", "write decimals with a point"),
        ("points: {a: {register: 465536, type: float}}", "runs past the end"),
        ("points: {a: {register: 40001, type: block(1), default: 0001 0002}}", "does not fit"),
        ("points: {a: {register: 40001, range_by: a, ranges: {0: [0, 1]}}}", "its own point"),
        ("points: {a: {register: 40001, range_by: b, ranges: {0: [0, 1]}}}", "no point 'b'"),
        ("points:\n  a_{n}: {internal: true, repeat: 1000000}", "more than 200,000 points"),
        ("rules: {units: [5]}", "too few items"),
        ("format: 2", "upgrade relaysim"),
        ("# nothing", "the file is empty"),
    ],
)
def test_a_mistake_is_named(problems, text, part):
    assert any(part in message for _, message in problems(text))


def test_a_misplaced_run_is_one_error(problems):
    found = problems("points:\n  a_{n}: {register: 40001, repeat: 500}\n  b_{n}: {register: 40001, repeat: 500}")
    assert [line for line, _ in found] == [3]


def test_a_register_number_written_as_an_address_gets_a_note(load):
    profile = load("points:\n  a: {address: 40001}\n  b: {address: 40002}")
    assert profile.points["a"].address == 40001
    assert [(note.place.line, "write `register`" in note.message) for note in profile.notes] == [(2, True)]


def test_a_repeat_counts_either_way_with_a_stride(load):
    points = load("points:\n  dtc_{n}: {register: 40001, type: uint32, repeat: {from: 3, to: 1, stride: 4}}").points
    assert {name: point.address for name, point in points.items()} == {"dtc_3": 0, "dtc_2": 4, "dtc_1": 8}


def test_one_member_of_a_repeat_can_differ_in_the_same_file(load):
    points = load("points:\n  a_{n}: {register: 40001, repeat: 3, default: 1}\n  a_2: {default: 7}").points
    assert [point.default[1] for point in points.values()] == [1, 7, 1]


def test_a_default_is_judged_by_the_range_that_its_setting_selects(load, problems):
    text = """
        points:
          battery: {register: 40001, values: {0: 12v, 1: 24v}, default: 24v}
          low: {register: 40002, range: [6, 12], range_by: battery, ranges: {24v: [12, 24]}, default: %d}
    """
    assert load(text % 20).points["low"].default == b"\0\x14"
    assert problems(text % 8) == [(3, "low: default: 8 is out of range; give 12 to 24 while battery is 24v")]


def test_the_digest_follows_the_content_and_not_the_comments(load):
    digests = [
        load(f"points: {{a: {{register: {text}}}}}\n{tail}").digest
        for text, tail in ((40001, ""), (40001, "# x"), (40002, ""))
    ]
    assert digests[0] == digests[1] != digests[2]


def test_an_unknown_name_suggests_a_shipped_profile():
    with pytest.raises(NotFoundError, match="did you mean dgc-2020"):
        load_profile("dgc2020")


_WORDS = (
    "40001 00001 0 1 -1 0.5 1e308 -1e308 1e-29 65535 a b a_{n} a_1 true any n/a float char string(2) block(1) bit dp"
)
_SCALARS = st.sampled_from([*_WORDS.split(), "", None])
_KEYS = st.sampled_from(["0", "1", "a", "b", "to", "points", "registers", "holding", "memory", "lamps", "use", "units"])
_VALUES = st.recursive(
    _SCALARS, lambda v: st.lists(v, max_size=2) | st.dictionaries(_KEYS, v, max_size=2), max_leaves=4
)
_POINT = st.dictionaries(st.sampled_from(PointSpec.file_keys()), _VALUES, max_size=4).map(
    lambda keys: {"register": "40001"} | keys
)


@settings(max_examples=300)
@given(
    st.dictionaries(st.sampled_from(["a", "b", "a_{n}", "a_1"]), _POINT, max_size=2),
    st.dictionaries(st.sampled_from(ProfileSpec.file_keys()), _VALUES, max_size=2),
)
def test_any_content_gives_a_profile_or_errors_with_a_place(points, rest):
    try:
        profile = profile_from(Document.parse(json.dumps({"points": points} | rest, indent=1), Path("/none/p.yaml")))
    except InputError as error:
        assert error.problems
        assert all(problem.place.line for problem in error.problems)
    else:
        for point in listed_points(profile):
            assert len(point.default) == 2 * point.words
            assert table_row(point)[2] == record(point)["name"]


def test_two_runs_of_one_name_are_told_to_take_two_names(problems, load):
    first = "points:\n  a_{n}: {register: 40001, repeat: 9}\nsections:\n  More:\n    points:\n"
    (found,) = problems(first + "      a_{n}: {register: 40101, repeat: {from: 10, to: 11}}")
    assert "two series need two names" in str(found)
    assert load(first + "      a_1{n}: {register: 40101, repeat: {from: 0, to: 1}}").points["a_11"].address == 101


@pytest.mark.parametrize("keys", ["scale: 0.1, step: 1e308", "step: 1e-320", "type: string(4), step: 1"])
def test_a_step_that_cannot_be_counted_is_refused(problems, keys):
    (found,) = problems(f"points:\n  a: {{register: 40001, {keys}}}")
    assert "cannot move in steps" in str(found)


def test_the_unit_1_is_not_shown_as_a_digit(load):
    point = load("points: {ratio: {register: 40001, unit: 1, range: [0, 20]}}").points["ratio"]
    assert (point.show(11), point.show_limits()) == ("11", "0 to 20")
