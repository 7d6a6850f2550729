import json
import os
import signal
import subprocess
import threading

import pytest

from tests.support.benches import meter_profile, write
from tests.support.daemons import RELAYSIM, free_port, wait_for
from tests.support.masters import Master, RawLine, refusal, rtu

PLC = "{name: plc, profile: xbl-c41a, unit: 1}"


@pytest.fixture
def bench(tmp_path):
    def write_bench(*ports, top=""):
        return write(tmp_path / "bench.yaml", f"{top}\nports:\n" + "".join(f"  - {{{port}}}\n" for port in ports))

    return write_bench


def test_devices_are_swapped_under_a_master_that_stays(daemon, bench, tmp_path):
    running = daemon(bench(f"pty: a, devices: [{PLC}, {{profile: be1-851, unit: 2}}]", "pty: gone, devices: []"))
    with Master(tmp_path / "a") as master:
        master.write_one(40001, 5)
        bench(f"pty: a, devices: [{PLC}, {{profile: dgc-2020, unit: 2}}]", "pty: new, devices: [{name: plc, unit: 3}]")
        assert running.reload()
        assert master.read(40001) == [5]
        master.unit = 2
        assert master.read(40500) == [2020]
    with Master(tmp_path / "new", 3) as master:
        assert master.read(40001) == [5]
    assert not (tmp_path / "gone").is_symlink()


def test_new_port_settings_keep_the_port_open_and_the_values(daemon, bench, tmp_path):
    running = daemon(bench("pty: a, devices: [{profile: be1-851, unit: 1}]"))
    with RawLine(tmp_path / "a") as line:
        assert len(line.exchange(rtu("01 06 03FC 004D"), 8)) == 8
        bench("pty: a, framing: ascii, devices: [{profile: be1-851, unit: 4}]")
        assert running.reload()
        assert line.exchange(b":040303FC0001F9\r\n", 15) == b":040302004DAA\r\n"
        assert line.exchange(b":040303D4000121\r\n", 15) == b":0403020004F3\r\n"


def test_new_port_settings_reach_every_device_and_set_up_the_port_once(daemon, cli, bench, tmp_path):
    devices = "devices: [{name: 'relay-{unit}', profile: be1-851, unit: 1-5}]"
    running = daemon(bench(f"pty: a, {devices}"))
    bench(f"pty: a, baud: 4800, response_delay: 30, {devices}")
    assert running.reload()
    assert json.loads(cli("status", "--json").stdout)["ports"][0]["settings"].count("4800") == 1
    assert all("= 30 ms" in cli("get", f"relay-{unit}", "com2_remote_delay").stdout for unit in (1, 5))
    assert "port settings changed" not in running.log
    with Master(tmp_path / "a", 5, baud=4800) as master:
        assert master.read(47388) == [ord("C")]


def test_an_edited_profile_is_applied_and_takes_its_stored_settings(daemon, bench, tmp_path):
    profile = meter_profile(tmp_path)
    running = daemon(bench("pty: a, devices: [{profile: meter.yaml, unit: 1}]", top="state_dir: state"))
    with Master(tmp_path / "a") as master:
        master.write_one(40014, 9)
        profile.write_text(profile.read_text().replace("40014", "40020"))
        assert running.reload()
        assert (refusal(master.read, 40014), master.read(40020)) == (2, [9])


def test_a_snapshot_has_the_totals_of_a_device_that_was_kept_through_an_edit_of_a_comment(daemon, cli, bench, tmp_path):
    profile = write(tmp_path / "p.yaml", "points: {total: {register: 30001, default: 7, formula: integral(0)}}")
    running = daemon(bench("pty: a, devices: [{profile: p.yaml, unit: 1}]"))
    profile.write_text(f"# A remark.\n{profile.read_text()}")
    assert running.reload()
    assert cli("snapshot", "save", tmp_path / "saved.yaml").returncode == 0
    assert "total: 7" in (tmp_path / "saved.yaml").read_text()


def test_a_snapshot_loads_into_a_device_that_was_kept_through_an_edit_of_a_comment(daemon, cli, bench, tmp_path):
    profile = write(tmp_path / "p.yaml", "extends: be1-851")
    running = daemon(bench("pty: a, devices: [{name: relay, profile: p.yaml, unit: 1}]"))
    profile.write_text(f"# A remark.\n{profile.read_text()}")
    assert running.reload()
    saved = write(tmp_path / "saved.yaml", "devices: {relay: {inputs: {phase_a_current: 33}}}")
    assert cli("snapshot", "load", saved).returncode == 0
    assert "= 33.0 A" in cli("get", "relay", "phase_a_current").stdout


def test_a_port_that_is_not_edited_follows_its_device_to_a_new_main_port(daemon, bench, tmp_path):
    later = "pty: b, devices: [{name: relay, profile: be1-851, unit: 2}]"
    running = daemon(bench(later))
    with Master(tmp_path / "b", 2) as master:
        bench("pty: a, devices: [{name: relay, unit: 9}]", later)
        assert running.reload()
        assert master.read(40981) == [9]


def test_turning_on_a_store_keeps_the_running_values(daemon, bench, tmp_path):
    running = daemon(bench(f"pty: a, devices: [{PLC}]"))
    with Master(tmp_path / "a") as master:
        master.write_one(40001, 5)
        path = bench(f"pty: a, devices: [{PLC}]", top="state_dir: state")
        assert running.reload()
        assert master.read(40001) == [5]
        master.write_one(40002, 6)
    running.kill()
    daemon(path)
    with Master(tmp_path / "a") as master:
        assert master.read(40002) == [6]


@pytest.mark.parametrize(
    ("extra", "why"),
    [
        ("pty: b, devices: [{profile: nope, unit: 1}]", "bench.yaml:4: unknown profile"),
        ("pty: [", "not valid YAML"),
        ("pty: bench.yaml, devices: []", "not a link"),
        ("serial: /dev/null, devices: []", "/dev/null is not a serial port"),
    ],
)
def test_a_bad_file_changes_nothing_and_says_why(daemon, bench, tmp_path, extra, why):
    running = daemon(bench(f"pty: a, devices: [{PLC}]"))
    with Master(tmp_path / "a") as master:
        master.write_one(40001, 5)
        bench("pty: a, devices: [{profile: dgc-2020, unit: 1}]", "pty: c, devices: []", extra)
        assert not running.reload()
        running.wait_for_log(why)
        assert master.read(40001) == [5]
    assert not (tmp_path / "c").is_symlink()


def test_a_tcp_port_keeps_its_clients_and_can_move_to_another_address(daemon, bench):
    number = free_port()
    running = daemon(bench(f"tcp: {number}, devices: [{PLC}]"))
    with RawLine(("127.0.0.1", number)) as line:
        assert running.reload()
        assert len(line.exchange(bytes.fromhex("0001 0000 0006 01 06 0000 0005"), 12)) == 12
    bench(f"tcp: 'localhost:{number}', devices: [{PLC}]", "pty: bench.yaml, devices: []")
    assert not running.reload()
    with Master(("127.0.0.1", number)) as master:
        assert master.read(40001) == [5]
    bench(f"tcp: '127.0.0.2:{number}', devices: [{PLC}]")
    assert running.reload()
    with Master(("127.0.0.2", number)) as master:
        assert master.read(40001) == [5]


def test_the_files_faults_follow_it_and_live_ones_stay(daemon, cli, bench):
    running = daemon(bench("pty: a, devices: [{name: plc, profile: xbl-c41a, unit: 1, faults: [{kind: silence}]}]"))
    cli("fault", "add", "plc", "silence")
    bench("pty: a, devices: [{name: plc, profile: xbl-c41a, unit: 1, faults: [{kind: noise}]}]")
    assert running.reload()
    assert [fault["kind"] for fault in json.loads(cli("fault", "list", "--json").stdout)] == ["silence", "noise"]


@pytest.mark.long
def test_every_poll_is_answered_through_reloads(daemon, bench, tmp_path):
    running = daemon(bench(f"pty: a, devices: [{PLC}]"))

    def reload_often():
        for profile in ("be1-851", "dgc-2020", "decs-250") * 2:
            bench(f"pty: a, devices: [{PLC}, {{profile: {profile}, unit: 2}}]")
            running.reload()

    reloader = threading.Thread(target=reload_often)
    with Master(tmp_path / "a") as master:
        reloader.start()
        while reloader.is_alive():
            assert master.read(40001) == [0]
    assert running.log.count("reloaded") == 6


def test_sighup_reloads_on_a_terminal_and_stops_once_that_is_closed(runtime_dir, tmp_path):
    window, terminal = os.openpty()
    command = [RELAYSIM, "run", "--profile", "xbl-c41a", "--pty", tmp_path / "port"]
    with subprocess.Popen(command, stdout=terminal, stderr=terminal) as process:
        try:
            with RawLine(window) as screen:
                wait_for(lambda: b"ready" in screen.receive())
                process.send_signal(signal.SIGHUP)
                wait_for(lambda: b"reloaded" in screen.receive())
            process.send_signal(signal.SIGHUP)
            assert process.wait(20) == 0
        finally:
            process.kill()
            os.close(terminal)
    assert not (tmp_path / "port").is_symlink()
