"""The DGC-2020's formats, write rules, two maps and clock, seen by an independent master."""

from collections.abc import Iterator
from pathlib import Path

import pytest

from relaysim import Bench
from tests.release.surface import FROZEN
from tests.support.masters import Master, refusal

DEVICE = "dgc-2020"


@pytest.fixture
def bench() -> Iterator[Bench]:
    with Bench(DEVICE, manual_clock=True) as bench:
        yield bench


@pytest.fixture
def master(bench: Bench) -> Iterator[Master]:
    with Master(bench.port) as master:
        yield master


def test_values_lie_in_registers_as_in_the_manuals_examples(bench: Bench, master: Master) -> None:
    examples = [
        (40387, 132, [0x0084]),
        (40028, 4660, [0x1234]),
        (44870, 95800, [0x7638, 0x0001]),
        (40030, 480, [0x0000, 0x01E0]),
        (40030, 9999, [0x0000, 0x270F]),
        (40030, 10000, [0x0001, 0x0000]),
        (40030, 15000, [0x0001, 0x1388]),
        (40090, 95800, [0x0009, 0x16A8]),
        (40129, 95800, [0x0000, 0x0009, 0x16A8]),
        (40129, 123456789, [0x0001, 0x0929, 0x1A85]),
    ]
    for register, value, words in examples:
        bench.set(DEVICE, str(register), value)
        assert master.read(register, len(words)) == words, register


def test_floats_are_low_word_first(tmp_path: Path) -> None:
    # No float of this map reaches the manual's 95800, so one is given the room.
    profile = tmp_path / "wide.yaml"
    profile.write_text("extends: dgc-2020\npoints:\n  speed_droop_gain: {range: [0, 100000], default: 95800}\n")
    with Bench(str(profile), manual_clock=True) as bench, Master(bench.port) as master:
        assert master.read(42350, 2) == [0x1C00, 0x47BB]
        assert refusal(master.write, 42350, [0xFFFF, 0xFFFF]) == 3


def test_written_dp_and_tp_reach_the_native_map_in_binary(master: Master) -> None:
    master.write(40129, [0x0000, 0x0009, 0x16A8])
    assert master.read(44848, 2) == [0x7638, 0x0001]
    master.write(40090, [0x0009, 0x16A8])
    assert master.read(44836, 4) == [1596, 0, 40, 0]


def test_part_of_a_group_can_be_read_but_not_written(master: Master) -> None:
    assert master.read(40031, 1) == [480]
    for register, words in [(40030, [0]), (40031, [480]), (40129, [0, 1]), (40130, [0, 1]), (43500, [480])]:
        assert refusal(master.write, register, words) == 2, register
    assert refusal(master.write, 40030, [0, 10000]) == 3
    assert refusal(master.write, 40030, [1, 5001]) == 3


def test_contiguous_write_block_drops_its_two_reserved_registers(master: Master) -> None:
    block = master.read(40023, 33)
    changed = [*block]
    changed[40025 - 40023] = changed[40041 - 40023] = 7
    master.write(40023, changed)
    assert master.read(40023, 33) == block


def test_threshold_for_24_volts_needs_a_later_query(master: Master) -> None:
    block = master.read(40023, 33)
    changed = [*block]
    changed[40028 - 40023], changed[40051 - 40023] = 500, 220
    assert refusal(master.write, 40023, changed) == 3
    assert master.read(40023, 33) == block

    master.write(43506, [1, 0])
    master.write_one(40051, 220)
    assert master.read(40051, 1) == [220]
    assert master.read(40087, 1) == [256]
    assert master.read(40083, 1) == [0]


def test_time_dial_is_judged_against_the_curve_before_the_query(master: Master) -> None:
    master.write(40606, [50, 3])
    assert refusal(master.write, 40606, [300, 16]) == 3
    master.write_one(40607, 16)
    master.write_one(40606, 300)
    assert master.read(40606, 2) == [300, 16]
    master.write_one(40607, 3)
    assert master.read(40606, 2) == [300, 3]


def test_reserved_registers_read_zero_and_unlisted_ones_are_refused(master: Master) -> None:
    for register in (40001, 40141, 40274, 40377, 42010, 43534, 44600, 46943):
        assert master.read(register, 1) == [0], register
        assert refusal(master.write, register, [0]) == 2, register
    for register in (40019, 40020, 40376, 40762, 41999, 45690, 46962):
        assert refusal(master.read, register) == 2, register


def test_first_poll_shows_a_healthy_set_at_rest_in_auto(master: Master) -> None:
    assert master.read(40081, 8) == [0, 0, 0, 0, 100, 0, 128, 85]
    assert master.read(40373, 2) == [0b11000, 1]
    assert master.read(40500, 1) == [2020]
    assert master.read(43508, 6) == [0, 0, 0, 0, 1, 0]


def test_writing_back_commands_and_counters_changes_nothing(bench: Bench, master: Master) -> None:
    master.write_one(40020, 1)
    bench.advance(100.5)
    blocks = [(40090, 4), (40129, 3), (40134, 4), (40373, 1), (40605, 15), (40700, 7), (43752, 10), (43764, 8)]
    blocks += [(44250, 32), (44834, 2), (45750, 8)]
    watched = [*blocks, (40374, 1), (42050, 4), (44812, 68)]
    before = [master.read(*block) for block in watched]
    for register, count in blocks:
        master.write(register, master.read(register, count))
    assert [master.read(*block) for block in watched] == before
    bench.advance(30)
    assert master.read(40090, 2) == [7, 4072]


def test_a_setting_in_both_maps_follows_either(master: Master) -> None:
    master.write(40613, [33, 25, 2])
    assert master.read(44266, 6) == [33, 0, 25, 0, 1, 0]
    master.write(44266, [44, 0, 15, 0, 2, 0])
    assert master.read(40613, 3) == [44, 15, 1]
    master.write_one(40137, 0b10011)
    assert master.read(43678, 2) == [0, 0]
    master.write(43678, [1, 0])
    assert master.read(40137, 1) == [0b00011]


def test_legacy_map_shows_the_nearest_to_what_only_the_native_can_hold(master: Master) -> None:
    for native, value, legacy, nearest in [(44270, 3, 40615, 0), (44272, 900, 40616, 576), (43676, 1183, 40027, 118)]:
        master.write(native, [value, 0])
        assert master.read(legacy, 1) == [nearest]
        master.write_one(legacy, nearest)
        assert master.read(native, 2) == [value, 0]


def test_dial_and_curve_written_together_both_reach_the_legacy_map(master: Master) -> None:
    master.write(44260, [50, 0, 3, 0])
    master.write(44260, [200, 0, 16, 0])
    assert master.read(40610, 2) == [200, 16]


def test_native_copies_follow_legacy_values_set_on_the_bench(bench: Bench, master: Master) -> None:
    bench.set(DEVICE, "engine_oil_pressure", 58)
    bench.set(DEVICE, "engine_coolant_temperature", 212)
    bench.set(DEVICE, "mdec_alarms.overspeed", 1)
    bench.set(DEVICE, "active_dtc_8_lower", 0x0301)
    bench.set(DEVICE, "active_dtc_8_upper", 0x6400)
    assert master.read(45042, 2) == [100, 0]
    assert master.read(40436, 1) == [140]
    assert master.read(44816, 2) == [0, 0x0200]
    assert master.read(45120, 2) == [0x0301, 0x6400]


def test_virtual_input_closes_and_opens(master: Master) -> None:
    master.write(43774, [1, 0])
    assert (master.read(43514, 2), master.read(43774, 2)) == ([1, 0], [0, 0])
    master.write(43776, [1, 0])
    assert master.read(43514, 2) == [0, 0]


def test_clock_runs_through_a_leap_day_and_a_new_year(bench: Bench, master: Master) -> None:
    bench.advance(0.7)
    master.write(40700, [23, 59, 58, 2, 28, 24])
    bench.advance(3)
    assert master.read(40700, 6) == [0, 0, 1, 2, 29, 24]
    master.write(40700, [23, 59, 59, 12, 31, 2030])
    bench.advance(1)
    assert master.read(40700, 6) == [0, 0, 0, 1, 1, 2031]


def test_date_can_be_written_a_field_at_a_time(master: Master) -> None:
    master.write(40700, [12, 0, 0, 2, 10, 25])
    master.write_one(40704, 31)
    master.write_one(40703, 3)
    assert master.read(40700, 6) == [12, 0, 0, 3, 31, 25]


def test_settings_outlive_a_restart_but_commands_do_not(tmp_path: Path) -> None:
    with Bench(DEVICE, manual_clock=True, state_dir=tmp_path) as bench, Master(bench.port) as master:
        master.write(44272, [900, 0, 20, 0])
        master.write(45752, [1, 0, 1, 0])
    with Bench(DEVICE, manual_clock=True, state_dir=tmp_path) as bench, Master(bench.port) as master:
        assert (master.read(44272, 4), master.read(40616, 2)) == ([900, 0, 20, 0], [576, 20])
        assert (master.read(45752, 4), master.read(40374, 1)) == ([0, 0, 0, 0], [1])


def test_native_clock_is_the_same_clock_and_its_year_has_two_digits(bench: Bench, master: Master) -> None:
    master.write(43522, [23, 0, 59, 0, 59, 0, 12, 0, 31, 0, 99, 0])
    assert master.read(40700, 6) == [23, 59, 59, 12, 31, 99]
    bench.advance(1)
    assert master.read(43522, 12)[::2] == [0, 0, 0, 1, 1, 0]


@pytest.mark.parametrize(
    ("legacy", "written", "native", "read"),
    [
        (40028, 500, 43562, 500),
        (40023, 2, 43558, 2),
        (40027, 118, 43572, 118),
        (40049, 29, 44566, 290),
        (40049, 29, 44568, 1999),
        (40055, 3, 44560, 30),
        (40634, 630, 44308, 630),
        (40636, 2, 44312, 2),
    ],
)
def test_the_siblings_settings_are_the_legacy_ones(
    master: Master, legacy: int, written: int, native: int, read: int
) -> None:
    before = master.read(legacy), master.read(native, 2)
    master.write_one(legacy, written)
    assert master.read(native, 2) == [read, 0]
    master.write(native, before[1])
    assert master.read(legacy) == before[0]


def test_any_legacy_enable_is_a_native_1(master: Master) -> None:
    for written, read in [(0, 0), (255, 1)]:
        master.write_one(40391, written)
        assert (master.read(40391), master.read(44584, 2)) == ([written], [read, 0])


def test_later_revisions_correct_the_overcurrent_ranges(master: Master) -> None:
    assert [refusal(master.write, 44250, [raw, 0]) for raw in (775, 776)] == [None, 3]
    assert [refusal(master.write, 44252, [raw & 0xFFFF, raw >> 16]) for raw in (72000, 72001)] == [None, 3]
    assert master.read(40606) == [300]
    master.write(44254, [17, 0])
    assert [refusal(master.write, 44252, [raw, 0]) for raw in (99, 100)] == [None, 3]


def test_of_two_stored_values_that_disagree_the_legacy_one_counts(tmp_path: Path) -> None:
    # The first release could hold no more than 9.9 in the native dial.
    released = FROZEN / "profiles/dgc-2020.yaml"
    with Bench(released, manual_clock=True, state_dir=tmp_path) as bench, Master(bench.port) as master:
        master.write_one(40606, 200)
    with Bench(DEVICE, manual_clock=True, state_dir=tmp_path) as bench, Master(bench.port) as master:
        assert (master.read(40606), master.read(44252, 2)) == ([200], [200, 0])
