"""Settings that outlive a restart."""

import os
import random
import shutil

import pytest

from relaysim import Bench
from relaysim.profile.loading.loader import load_profile, shipped_names
from tests.bench.store.support import run, stored_in
from tests.support.benches import is_unanswered, meter_profile, write
from tests.support.daemons import wait_for
from tests.support.masters import Master, RawLine, rtu
from tests.support.settings import read_all, set_at_random


def test_settings_are_kept_but_not_commands_metering_or_the_files_values(tmp_path, state):
    meter = meter_profile(tmp_path)
    with run(meter, state, values={"trim": 5, "limit": 7}) as (bench, master):
        master.write(40004, [0x4348, 0x0000, 1])
        master.write(40008, [0x6162, 0x0063, 0, 0])
        master.write_one(40015, 1)
        bench.set("meter", "volts", 1)
    with run(meter, state, values={"limit": 9}) as (_, master):
        assert master.read(40001) == [2300]
        assert master.read(40004, 3) == [0x4348, 0, 1]
        assert master.read(40008, 2) == [0x6162, 0x0063]
        assert master.read(40014, 2) == [0, 0]


def test_a_forced_value_is_never_stored(tmp_path, state):
    meter = meter_profile(tmp_path)
    with run(meter, state) as (bench, master):
        bench.set("meter", {"trim": {"raw": "0007"}, "limit": "steps values=9", "total": {"raw": "0001 0000"}})
        master.write_one(40014, 3)
        assert master.read(40014) == [7]
    with run(meter, state) as (_, master):
        assert (master.read(40014), master.read(40004, 2), master.read(40012, 2)) == ([3], [0x42C8, 0], [1, 30264])


def test_a_value_outlives_a_restart_under_any_of_its_ranges(state):
    for curve in (16, 3):
        with run("dgc-2020", state) as (_, master):
            master.write_one(40607, 16)
            master.write_one(40606, 200)
            master.write_one(40607, curve)
        with run("dgc-2020", state) as (_, master):
            assert master.read(40606, 2) == [200, curve]


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("name", [name for name in shipped_names() if name != "xbl-c41a"])
def test_a_restart_changes_no_stored_setting(state, caplog, name, seed):
    settings = [point for point in load_profile(name).points.values() if point.stored]
    with Bench(name, state_dir=state, manual_clock=True) as bench:
        defaults = read_all(bench, name, settings)
        set_at_random(bench, name, settings, random.Random(seed))
        before = read_all(bench, name, settings)
    assert sum(before[key] != defaults[key] for key in before) > len(settings) / 3
    with Bench(name, state_dir=state, manual_clock=True) as bench:
        assert read_all(bench, name, settings) == before
    assert "do not fit" not in caplog.text


def test_a_stored_address_overrides_the_file_on_a_reload_as_on_a_restart(daemon, tmp_path):
    def bench_with(unit):
        text = f"state_dir: state\nports: [{{tcp: 0, framing: rtu, devices: [{{profile: be1-851, unit: {unit}}}]}}]"
        return write(tmp_path / "bench.yaml", text)

    def address_read_from(unit):
        with Master(running.address, unit, framing="rtu") as master:
            return master.read(40981)

    running = daemon(bench_with(1))
    bench_with(2)
    assert running.reload()
    with Master(running.address, 2, framing="rtu") as master:
        master.write_one(40981, 9)
    bench_with(5)
    assert running.reload()
    assert address_read_from(9) == [9]
    running.wait_for_log("overrides the bench's 5")
    running.stop()
    running = daemon(bench_with(5))
    assert address_read_from(9) == [9]


def test_the_file_alone_is_a_backup_while_the_bench_runs(tmp_path, state):
    with run("xbl-c41a", state) as (_, master):
        master.write_one(40001, 5)
        wait_for(lambda: os.listdir(state) == ["state.sqlite3"])
        assert stored_in(shutil.copy(state / "state.sqlite3", tmp_path)) == {"40001": "5"}
        (state / "state.sqlite3").unlink()
        master.write_one(40002, 6)
    assert stored_in(state / "state.sqlite3") == {"40001": "5", "40002": "6"}


def test_plain_memory_and_broadcasts_are_kept(state):
    with run("xbl-c41a", state) as (bench, master), RawLine(bench.port) as line:
        master.client.write_coil(16383, True, device_id=1)
        assert is_unanswered(bench, line, rtu("00 06 27FF 0009"))
    with run("xbl-c41a", state) as (bench, master):
        assert (master.read(50240), bench.get("xbl-c41a", "016384")) == ([9], True)


def test_what_still_fits_a_changed_profile_is_used_and_the_rest_is_kept(tmp_path, state, caplog):
    meter = meter_profile(tmp_path)
    with run(meter, state) as (_, master):
        master.write(40004, [0x4348, 0x0000, 1])
        master.write(40012, [0, 70, 40])
    changed = write(
        tmp_path / "changed.yaml",
        """
        name: meter
        points:
          limit: {register: 40101, scale: 0.1, unit: kW}
          trim: {register: 40102, range: [0, 10], default: 3}
          total: {register: 40103, access: r}
        """,
    )
    with run(changed, state) as (_, master):
        assert master.read(40101, 3) == [2000, 3, 0]
    assert all(text in caplog.text for text in ("trim = 40 (40 is out of range)", "mode = 1", "total = 70"))
    with run(meter, state) as (_, master):
        assert (master.read(40006), master.read(40012, 3)) == ([1], [0, 70, 40])


@pytest.mark.long
def test_reset_returns_a_device_to_its_defaults_running_or_not(daemon, cli, tmp_path, state):
    arguments = ("--profile", "be1-851", "--pty", tmp_path / "port", "--state-dir", state)
    for stop_first in (False, True):
        running = daemon(*arguments)
        with Master(tmp_path / "port") as master:
            assert master.read(41021) == [120]
            master.write_one(41021, 77)
            master.write_one(40981, 9)
        running.stop()
        running = daemon(*arguments)
        assert "answers as another unit" in running.log
        if stop_first:
            running.stop()
            assert "did you mean be1-851" in cli("reset", "be1-85", "--state-dir", state).stderr
        assert cli("reset", "be1-851", *(("--state-dir", state) if stop_first else ())).returncode == 0
        if stop_first:
            running = daemon(*arguments)
        with Master(tmp_path / "port") as master:
            assert master.read(41021) == [120]
        running.stop()
