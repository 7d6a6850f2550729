"""The store after a kill, on a slow or full disk, and when its file cannot be used."""

import contextlib
import json
import os
import random
import re
import signal
import sqlite3
import subprocess
import threading

import pytest

from relaysim import Bench, RelaysimError
from tests.bench.store.support import run, stored_in
from tests.support.daemons import RELAYSIM, needs, wait_for
from tests.support.masters import Master, RawLine, rtu


@pytest.mark.parametrize("below", ["", "deeper"])
def test_a_state_dir_that_is_a_file_is_refused(state, below):
    state.write_text("mine")
    with pytest.raises(RelaysimError, match="is not a folder"):
        Bench("xbl-c41a", state_dir=state / below).start()
    assert state.read_text() == "mine"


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
