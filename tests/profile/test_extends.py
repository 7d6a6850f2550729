import pytest

from relaysim.errors import InputError

BASE = """
    title: Base
    rules: {max_read: 100, over_limit: 1, word_order: low-first}
    assumed: {over_limit: A guess., max_read: Another.}
    reserved: [{registers: 40090-40099}]
    sections:
      Settings:
        source: p1
        points:
          pickup: {register: 40001, scale: 0.1, unit: A, range: [1, 10], default: 5}
          delay: {register: 40002, unconfirmed: inferred}
          slot_{n}: {register: 40011, repeat: 4, default: 1}
      Metering:
        points:
          amps: {register: 40021, type: float, access: r}
"""


@pytest.fixture
def extend(load):
    load(BASE, "base.yaml")
    return lambda text: load("extends: base.yaml\n" + text)


def test_a_new_point_joins_the_others_under_the_inherited_rules(extend):
    profile = extend("points: {energy: {register: 40031, type: uint32, default: 95800}}")
    assert (len(profile.points), profile.name, profile.title) == (8, "p", "Base")
    assert profile.points["energy"].default == bytes.fromhex("7638 0001")


def test_a_changed_point_keeps_the_keys_that_are_not_stated(extend):
    points = extend("points: {pickup: {range: [1, 20]}, delay: {address: 5, unconfirmed: false}}").points
    pickup, delay = points["pickup"], points["delay"]
    assert (pickup.spans, pickup.default, pickup.source, pickup.section) == (((10, 200),), b"\0\x32", "p1", "Settings")
    assert (delay.address, delay.unconfirmed) == (5, "")


def test_an_empty_key_clears_the_inherited_one(extend):
    assert extend("points: {pickup: {range: }}").points["pickup"].spans == ()


def test_a_stated_rule_is_no_longer_assumed_and_a_removed_one_is_the_standard_s(extend):
    profile = extend("rules: {over_limit: 2}\nremove: [word_order, reserved]")
    assert (profile.rules.over_limit, profile.rules.max_read, profile.rules.word_order) == (2, 100, "high-first")
    assert (list(profile.assumed), profile.reserved) == (["max_read"], [])


def test_points_sections_runs_and_members_can_be_removed(extend):
    assert set(extend("remove: [delay, Metering, slot_2]").points) == {"pickup", "slot_1", "slot_3", "slot_4"}
    assert set(extend('remove: "slot_{n}"').points) == {"pickup", "delay", "amps"}


def test_a_removed_point_frees_its_registers(extend):
    assert extend("remove: amps\npoints: {volts: {register: 40022}}").find("40022").name == "volts"


@pytest.mark.parametrize("keys", ["default: 9", "register: 40013, default: 9"])
def test_one_member_of_a_repeat_can_be_changed(extend, keys):
    points = extend(f"points: {{slot_3: {{{keys}}}}}").points
    slots = [points[f"slot_{number}"] for number in range(1, 5)]
    assert [(slot.address, slot.default[1]) for slot in slots] == [(10, 1), (11, 1), (12, 9), (13, 1)]


def test_a_whole_repeat_can_be_changed(extend):
    assert extend("points:\n  slot_{n}: {repeat: 6}").points["slot_6"].address == 15


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        ("remove: [pikup]", r"p.yaml:2: .*nothing named 'pikup'; did you mean pickup"),
        ("points: {pikup: {default: 2}}", r"p.yaml:2: .*no such point; did you mean pickup"),
        ("points: {x: {register: 40022}}", r"p.yaml:2: x .* overlaps amps .* at .*base.yaml:14"),
        ("points: {pickup: {range: [6, 9]}}", r"p.yaml:2: pickup: default: 5.0 A is out of range"),
    ],
)
def test_a_mistake_is_placed_in_the_file_that_makes_it(extend, text, pattern):
    with pytest.raises(InputError, match=pattern):
        extend(text)


def test_a_parent_is_found_beside_its_child(load, tmp_path):
    (tmp_path / "lib").mkdir()
    load(BASE, "lib/base.yaml")
    load("extends: base.yaml\nremove: amps", "lib/middle.yaml")
    assert len(load(r"extends: lib\middle.yaml").points) == 6


def test_a_circle_and_a_missing_parent_are_refused(problems, tmp_path):
    (tmp_path / "q.yaml").write_text("extends: p.yaml")
    assert "circle" in problems("extends: q.yaml")[0][1]
    assert "circle" in problems("extends: ./p.yaml")[0][1]
    assert "no profile file" in problems("extends: gone.yaml")[0][1]


def test_a_broken_parent_does_not_hide_the_child_s_errors(problems, tmp_path):
    (tmp_path / "q.yaml").write_text("a: [")
    assert len(problems("extends: q.yaml\ntitel: x")) == 2


def test_a_point_of_ones_own_displaces_an_inherited_guess(load):
    load("points: {guess: {register: 40001, type: float, unconfirmed: true}}", "base.yaml")
    profile = load("extends: base.yaml\npoints: {own: {register: 40002}}")
    assert (profile.find("40002").name, profile.points["guess"].register) == ("own", "")
    assert "own takes the place of the unconfirmed guess" in profile.notes[0].message


def test_inherited_formulas_and_reactions_go_with_a_point_that_they_need(load):
    base = """
        points: {a: {register: 40001}, b: {register: 40002, formula: 2 * a}, c: {register: 40003, formula: b}}
        reactions: [{when: a > 1, set: {c: 1}}]
    """
    load(base, "base.yaml")
    profile = load("extends: base.yaml\nremove: a")
    assert [(p.formula, p.access) for p in profile.points.values()] == [("", "r"), ("b", "r")]
    assert (list(profile.reactions), len(profile.notes)) == ([], 2)
