"""Run time and energy are exact when read, stop at their range, and outlive a restart."""

import math
import os
import random
import shutil

import pytest

from relaysim import Bench
from tests.support.daemons import wait_for
from tests.support.genset import CLOSE, DEVICE, OFF, OPEN, RUN, running_genset


def totals(genset):
    return genset.read(40089, 3), genset.read(40129, 3), genset.read(40134, 3), genset.read(44834, 40)


def work(genset):
    genset.set("load", 240)
    genset.command(RUN)
    genset.wait(10)
    genset.command(CLOSE)
    genset.wait(1897)


def test_totals_outlive_restarts_with_their_fractions(tmp_path, genset):
    before = totals(genset)
    for _ in range(3):
        with running_genset(state_dir=tmp_path) as restarted:
            assert totals(restarted) == before
            work(restarted)
        work(genset)
        genset.command(OFF)
        genset.wait(10)
        before = totals(genset)
    assert (genset.dp(40090), genset.word(40089), genset.long(44848)) == ([74070 + 95], 319, 185175 + 379)


def test_a_kill_loses_at_most_a_minute_even_under_a_changing_load(tmp_path):
    with running_genset(state_dir=tmp_path / "live") as genset:
        genset.start(load=240)
        for load in range(200, 210):
            genset.set("load", load)
            genset.wait(30)
        (minutes,) = genset.dp(40090)
        # What a killed process leaves behind. A journal that is still being synced could vanish under the copy.
        wait_for(lambda: os.listdir(tmp_path / "live") == ["state.sqlite3"])
        shutil.copytree(tmp_path / "live", tmp_path / "killed")
    with running_genset(state_dir=tmp_path / "killed") as genset:
        assert 74074 <= minutes - 1 <= genset.dp(40090)[0] <= minutes


def test_a_preset_is_stored_and_reset_forgets_it(tmp_path):
    with running_genset(state_dir=tmp_path) as genset:
        genset.write(44936, [5, 0])
    with running_genset(state_dir=tmp_path) as genset:
        assert genset.dp(40090) == [5]
        genset.start()
        genset.bench.reset(DEVICE)
    with running_genset(state_dir=tmp_path) as genset:
        assert genset.dp(40090) == [74070]


def test_every_read_is_exact_whenever_it_comes(genset):
    dice, kw_minutes = random.Random(2020), 0.0
    genset.start(load=0)
    genset.write(40134, [0, 0, 0])
    for _ in range(40):
        genset.set("load", load := dice.randint(1, 300))
        for _ in range(4):
            genset.wait(seconds := dice.choice([0.013, 0.31, 7.7]))
            kw_minutes += load * seconds / 60
            assert genset.long(44850) == math.floor(kw_minutes + 1e-6)


def test_minutes_stop_when_their_hours_have_stopped(genset):
    genset.set("cumulative_total_run_hours", 99999)
    genset.set("cumulative_loaded_run_hours", 99999)
    genset.start(load=100)
    genset.wait(7200)
    assert genset.signed(44836, 4) == [99999, 59, 99999, 59]


@pytest.mark.parametrize(("down", "sign"), [("false", 1), ("true", -1)])
def test_a_counter_does_not_wind_up_past_either_end(tmp_path, down, sign):
    profile = tmp_path / "tank.yaml"
    profile.write_text(
        "points:\n  level: {register: 40001, range: [10, 100], default: 50}\n  flow: {register: 40002, type: int16}\n"
        f"behaviours: {{run_counters: {{counters: {{level: {{show: [level], rate: flow, down: {down}}}}}}}}}\n"
    )
    with Bench(profile, manual_clock=True) as bench:
        for flow, minutes, level in [(10, 60, 100), (-10, 1, 90), (-10, 60, 10), (10, 1, 20)]:
            bench.set("tank", "flow", sign * flow)
            bench.advance(60 * minutes)
            assert bench.get("tank", "level") == level


def test_run_time_and_energy_carry_in_base_10000(genset):
    genset.start(load=240)
    genset.write(40090, [0, 9999])
    genset.write(40129, [0, 9999, 9999])
    genset.write(40134, [0, 0, 9900])
    genset.wait(59)
    assert genset.read(40090, 2) == [0, 9999]
    genset.wait(1)
    assert (genset.read(40090, 2), genset.read(44836, 4)) == ([1, 0], [166, 0, 40, 0])
    assert (genset.read(40129, 3), genset.long(44848)) == ([1, 0, 3], 100_000_003)
    assert (genset.read(40134, 3), genset.long(44850)) == ([0, 1, 140], 10140)


def test_session_counts_loaded_and_unloaded_time_and_stops_with_the_engine(genset):
    genset.start(load=120)
    genset.wait(3900)
    genset.command(OPEN)
    genset.wait(600)
    genset.command(OFF)
    genset.wait(7200)
    assert genset.read(44858, 14)[::2] == [1, 15, 1, 5, 0, 10, 130]


def test_maintenance_falls_due_and_is_reset(genset):
    genset.write(44834, [1, 0])
    genset.start()
    genset.wait(3500)
    assert (genset.word(40083), genset.word(40089)) == (0, 1)
    genset.wait(100)
    assert (genset.word(40083), genset.word(40089), genset.long(44814)) == (1 << 6, 0, 1 << 24 | 1 << 4)
    genset.write_one(40137, 0b100011)
    assert (genset.word(40083), genset.word(40089), genset.long(44834), genset.word(40137)) == (0, 500, 500, 0b11)
