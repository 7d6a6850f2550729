"""Reactions, and the two example profiles."""

import struct

import pytest
from pytest import approx

from relaysim import Bench
from relaysim.bench.config.loader import plan_bench
from relaysim.files.document import Document
from tests.support.benches import write
from tests.support.daemons import ROOT
from tests.support.masters import Master
from tests.support.walkthroughs import blocks

EXAMPLES = ROOT / "configs" / "profiles"
POINTS = """
points:
  a: {register: 40001}
  b: {register: 40002, range: [0, 100]}
  go: {register: 40003, command: true}
  word: {register: 40004, type: bits16, bits: {2: ready}}
  mode: {register: 40005, values: {0: idle, 1: busy}}
  tag: {register: 40006, type: string(8)}
  total: {register: 30001, type: float, formula: integral(a)}
  twice: {register: 30003, formula: 2 * a}
  held: {register: 30004, formula: "latch(go == 1, go == 2)"}
reactions:
"""


def test_a_reaction_runs_each_time_that_its_condition_comes_true(make):
    device = make(POINTS + "  - {when: twice > 10, set: {b: b + 1, word.ready: on, mode: busy, tag: all done}}")
    for a, count in [(5, 0), (6, 1), (7, 1), (0, 1), (9, 2)]:
        device.write(40001, a)
        assert device["b"] == count
    assert (device["word"], device["mode"], device["tag"]) == (4, 1, "all done")


def test_a_condition_that_holds_at_the_start_counts(make):
    assert make(POINTS + "  - {when: a == 0, set: {b: 7}}")["b"] == 7


def test_a_write_triggers_whether_or_not_it_changes_anything(make):
    device = make(POINTS + "  - {write: go, when: go > 1, set: {b: b + go, a: b}}")
    for value in (3, 3, 1):
        device.write(40003, value)
    assert (device["a"], device["b"]) == (3, 6)
    device.write(40003, 500)
    assert device["b"] == 100


def test_a_refused_write_changes_nothing_and_the_log_says_why(make, caplog):
    device = make(POINTS + "  - {write: [a, b], when: a > b, refuse: 6, reason: a must not pass b}")
    assert [device.write(*each) for each in [(40001, 1), (40002, 5), (40001, 5), (40002, 4)]] == [6, None, None, 6]
    assert device.write(40002, 9) is None
    assert device.ask(bytes.fromhex("10 0000 0002 04 0008 0006")) == b"\x90\6"
    assert device.write(40002, 5) is None
    assert (device["a"], device["b"]) == (5, 5)
    assert "a must not pass b" in caplog.text


def test_a_command_is_seen_for_an_instant(make):
    device = make(POINTS + "  - {when: go, set: {b: b + 1}}")
    assert [(device.write(40003, value), device["held"])[1] for value in (1, 3, 2)] == [1, 1, 0]
    assert device["b"] == 3


def test_a_reaction_resets_an_integral_at_the_right_moment(make):
    device = make(POINTS + "  - {when: total >= 100, set: {total: 0, b: b + 1}}")
    device.write(40001, 10)
    assert (device.after(55, "b"), device["total"]) == approx((5, 50), abs=0.01)


@pytest.mark.parametrize(
    "reactions",
    [
        "[{when: a, set: {a: 0}}, {when: not a, set: {a: 1}}]",
        "[{write: a, set: {b: 1}}, {write: b, set: {a: 1}}]",
        "[{when: not go, set: {go: 1}}]",
        "[{when: total < 5, set: {total: 9}}, {when: total > 5, set: {total: 0}}]",
    ],
)
def test_reactions_that_undo_each_other_do_not_hang_the_device(make, reactions):
    device = make(f"{POINTS}  {reactions}")
    assert device.write(40001, 1) is None
    assert device.after(1, "twice") == 2 * device["a"]


@pytest.mark.parametrize(
    ("reaction", "advice"),
    [
        ("{set: {a: 1}}", "nothing triggers"),
        ("{when: a}", "either `set` or `refuse`"),
        ("{when: a, refuse: 3}", "only a write"),
        ("{write: word.ready, refuse: 3}", "whole points"),
        ("{write: mod, refuse: 3}", "did you mean mode"),
        ("{when: a, set: {b: 101}}", "out of range"),
        ("{when: a, set: {b: -1}}", "out of range"),
        ("{when: a, set: {mode: bussy}}", "did you mean busy"),
        ("{when: a, set: {twice: 1}}", "would undo"),
        ("{when: a, set: {b: 'ramp(1, 1)'}}", "internal point"),
    ],
)
def test_a_mistake_in_a_reaction_is_reported_with_its_line(problems, reaction, advice):
    [(line, message)] = problems(f"{POINTS}  - {reaction}")
    assert line == 12
    assert advice in message


def test_the_example_drive_ramps_trips_and_resets():
    with Bench(EXAMPLES / "drive.yaml", manual_clock=True) as bench, Master(bench.port) as master:
        client = master.client

        def rpm_after(seconds):
            bench.advance(seconds)
            return client.read_input_registers(2).registers[0]

        assert rpm_after(10) == 0
        client.write_coil(0, True)
        assert (rpm_after(3), rpm_after(10), bench.get("drive", "state")) == (900, 1500, "at_speed")
        bench.set("drive", "load", 150)
        assert (rpm_after(3), rpm_after(1), bench.get("drive", "state")) == (1500, 1200, "tripped")
        assert client.write_coil(0, True).exception_code == 4
        client.write_coil(1, True)
        assert not client.write_coil(0, True).isError()


def test_the_example_tank_stays_between_its_two_levels():
    with Bench(EXAMPLES / "tank.yaml", manual_clock=True) as bench, Master(bench.port) as master:
        levels = []
        for _ in range(40):
            bench.advance(5)
            levels += struct.unpack(">f", struct.pack(">2H", *master.client.read_input_registers(0, count=2).registers))
        assert 29 < min(levels) < 35
        assert 75 < max(levels) < 82
        assert bench.get("tank", "pump_starts") == 2
        assert master.client.write_coil(0, True).exception_code == 1


def test_the_examples_in_the_reference_work(make, tmp_path):
    drive, reactions, links = blocks(ROOT / "docs/reference/formulas.md", "yaml")
    device = make(drive)
    device.write(40001, 1)
    assert (device.after(10, "speed"), device["rpm"], device["level"]) == approx((50, 1500, 11), abs=0.001)
    device = make(reactions)
    assert [device.write(*each) for each in [(40001, 1), (40002, 96), (40001, 1)]] == [None, None, 4]
    assert (device["pump"], device["starts"]) == (0, 1)
    assert len(plan_bench(Document.read(write(tmp_path / "bench.yaml", links))).devices["feeder"].links) == 3
