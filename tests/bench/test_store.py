"""Settings that outlive a restart."""

import contextlib
import json
import os
import random
import re
import shutil
import signal
import sqlite3
import subprocess
import threading

import pytest

from relaysim import Bench, RelaysimError
from relaysim.profile.loading.loader import load_profile, shipped_names
from tests.support.benches import is_unanswered, meter_profile, write
from tests.support.daemons import RELAYSIM, needs, wait_for
from tests.support.masters import Master, RawLine, rtu
from tests.support.settings import read_all, set_at_random


@pytest.fixture
def state(tmp_path):
    return tmp_path / "state"


@contextlib.contextmanager
def run(profile, state, **options):
    with Bench(profile, state_dir=state, tcp=True, **options) as bench, Master(bench.address, 255) as master:
        yield bench, master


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


@pytest.mark.parametrize("below", ["", "deeper"])
def test_a_state_dir_that_is_a_file_is_refused(state, below):
    state.write_text("mine")
    with pytest.raises(RelaysimError, match="is not a folder"):
        Bench("xbl-c41a", state_dir=state / below).start()
    assert state.read_text() == "mine"


def stored_in(file):
    with contextlib.closing(sqlite3.connect(file)) as database:
        return dict(database.execute("SELECT point, value FROM settings"))


def test_the_file_alone_is_a_backup_while_the_bench_runs(tmp_path, state):
    with run("xbl-c41a", state) as (_, master):
        master.write_one(40001, 5)
        wait_for(lambda: os.listdir(state) == ["state.sqlite3"])
        assert stored_in(shutil.copy(state / "state.sqlite3", tmp_path)) == {"40001": "5"}
        (state / "state.sqlite3").unlink()
        master.write_one(40002, 6)
    assert stored_in(state / "state.sqlite3") == {"40001": "5", "40002": "6"}


def test_a_kill_loses_nothing_that_the_file_has_not_yet_taken(daemon, state):
    running = daemon("--profile", "xbl-c41a", "--tcp", 0, "--state-dir", state)
    with contextlib.closing(sqlite3.connect(state / "state.sqlite3")) as other, Master(running.address) as master:
        other.execute("BEGIN EXCLUSIVE")
        master.write(40001, [1, 2])
        master.write_one(40001, 3)
        running.kill()
    with max(state.glob("recent-writes-*")).open("a") as journal:
        journal.write('\n["xbl-c41a", false, [["40002", "9"')
    with run("xbl-c41a", state) as (_, master):
        assert master.read(40001, 2) == [3, 2]
    assert os.listdir(state) == ["state.sqlite3"]


@needs("strace")
def test_the_line_never_waits_for_the_disk(runtime_dir, tmp_path, state):
    port, trace = tmp_path / "port", tmp_path / "trace"
    command = ["strace", "-f", "--seccomp-bpf", "-o", trace, "-e", "trace=execve,fsync,fdatasync", RELAYSIM, "run"]
    command += ["--profile", "xbl-c41a", "--pty", port, "--baud", "115200", "--state-dir", state]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, process_group=0) as process:
        try:
            wait_for(port.exists, 60)
            with Master(port, baud=115200) as master:
                for value in range(40):
                    master.write(40001, [value] * 120)
            wait_for(lambda: stored_in(state / "state.sqlite3").get("40120") == "39")
            main_thread = trace.read_text().split()[0]
            os.kill(int(main_thread), signal.SIGTERM)
            assert process.wait(20) == 0
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    syncing = set(re.findall(r"^(\d+) +f(?:data)?sync", trace.read_text(), re.M))
    assert syncing
    assert main_thread not in syncing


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


@pytest.mark.parametrize("offset", [0, 4096], ids=["header", "table"])
def test_a_damaged_store_is_set_aside(state, caplog, offset):
    with run("xbl-c41a", state) as (_, master):
        master.write_one(40001, 5)
    file = state / "state.sqlite3"
    damaged = file.read_bytes()[:offset] + b"\xff" * 4096 + file.read_bytes()[offset + 4096 :]
    file.write_bytes(damaged)
    with run("xbl-c41a", state) as (_, master):
        assert master.read(40001) == [0]
        master.write_one(40001, 6)
    assert [path.read_bytes() for path in state.glob("*.damaged-*[0-9]")] == [damaged]
    assert "damaged" in caplog.text
    with run("xbl-c41a", state) as (_, master):
        assert master.read(40001) == [6]


def test_a_store_from_a_later_release_is_left_alone(state):
    state.mkdir()
    with contextlib.closing(sqlite3.connect(state / "state.sqlite3")) as database:
        database.execute("PRAGMA user_version = 99")
    before = (state / "state.sqlite3").read_bytes()
    with pytest.raises(RelaysimError, match="upgrade relaysim"):
        Bench("xbl-c41a", state_dir=state).start()
    assert (state / "state.sqlite3").read_bytes() == before


@pytest.mark.long
def test_two_daemons_cannot_share_a_store(daemon, cli, state):
    arguments = ("--profile", "xbl-c41a", "--tcp", 0, "--state-dir", state)
    for _ in ("new", "existing"):
        first = daemon(*arguments)
        assert "in use by a running relaysim" in cli("run", *arguments).stderr
        first.stop()


@pytest.mark.long
def test_a_full_disk_is_logged_and_caught_up_with(daemon, cli, tmp_path, state):
    arguments = ("--profile", "xbl-c41a", "--pty", tmp_path / "port", "--baud", 115200, "--state-dir", state)
    running = daemon(*arguments)
    with running.full_disk(40_000):
        with Master(tmp_path / "port", baud=115200) as master:
            for first in range(0, 1200, 120):
                master.write(40001 + first, range(first, first + 120))
            assert master.read(41101, 100) == list(range(1100, 1200))
        running.wait_for_log("cannot store settings")
        assert "storage is failing" in cli("status").stdout
    wait_for(lambda: json.loads(cli("status", "--json").stdout)["storage"]["error"] is None)
    running.wait_for_log("being stored again")
    running.kill()
    daemon(*arguments)
    with Master(tmp_path / "port", baud=115200) as master:
        assert master.read(41101, 100) == list(range(1100, 1200))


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


@pytest.mark.long
def test_no_acknowledged_write_is_lost_in_100_kills(runtime_dir, tmp_path, state):
    port, dice = tmp_path / "port", random.Random(1)
    command = [RELAYSIM, "run", "--profile", "xbl-c41a", "--pty", port, "--baud", "115200", "--state-dir", state]
    acknowledged = attempted = 0
    for _ in range(100):
        port.unlink(missing_ok=True)
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            try:
                wait_for(port.exists)
                with RawLine(port) as line:
                    stored = line.exchange(rtu("01 03 0000 0028"), 85)
                    assert stored in [rtu("01 03 50" + f"{value:04X}" * 40) for value in (acknowledged, attempted)]
                    acknowledged = int.from_bytes(stored[3:5])
                    # The time to the kill runs from the second reply, so that even a slow machine writes first.
                    kill, second = threading.Timer(dice.uniform(0, 0.05), process.kill), attempted + 2
                    with contextlib.suppress(OSError):
                        while True:
                            attempted += 1
                            if len(line.exchange(rtu("01 10 0000 0028 50" + f"{attempted:04X}" * 40), 8)) < 8:
                                break
                            acknowledged = attempted
                            if acknowledged == second:
                                kill.start()
                    assert acknowledged >= second
            finally:
                process.kill()
