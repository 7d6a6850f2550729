"""`reload`, finding the daemon of a bench file, what `check` knows of a start, and an early Ctrl-C."""

import signal
import subprocess
import sys

import pytest

from tests.support.benches import write
from tests.support.masters import Master


def bench_file(path, value, top=""):
    device = f"{{name: plc, profile: xbl-c41a, unit: 1, values: {{40001: {value}}}}}"
    return write(path, f"ports: [{{tcp: 0, devices: [{device}]}}]\n{top}")


def test_reload_waits_for_the_result(daemon, cli, tmp_path):
    file = bench_file(tmp_path / "bench.yaml", 1)
    with Master(daemon(file).address) as master:
        bench_file(file, 2)
        assert cli("reload").stdout == "reloaded: 1 device on 1 port\n"
        assert master.read(40001) == [2]
        bench_file(file, "many", "time_scale: 0")
        result = cli("reload", "--control", file)
        assert result.returncode == 1
        assert [line.partition(": ")[0] for line in result.stderr.splitlines()] == [f"{file}:1", f"{file}:2"]
        assert master.read(40001) == [2]


def test_a_bench_file_leads_only_to_the_daemon_that_serves_it(daemon, cli, tmp_path, monkeypatch):
    monkeypatch.delenv("RELAYSIM_CONTROL")
    first, second = (bench_file(tmp_path / f"{value}.yaml", value) for value in (1, 2))
    daemon(first)
    result = cli("set", "plc", "40001", 9, "--control", second)
    assert (result.returncode, "found no daemon that serves" in result.stderr) == (1, True)
    daemon(second)
    assert cli("get", "plc", "40001", "--control", "2.yaml", cwd=tmp_path).stdout == "40001 = 2\n"
    assert cli("get", "plc", "40001", "--control", first).stdout == "40001 = 1\n"


def test_control_means_the_same_before_the_command_as_after_it(daemon, cli, tmp_path, runtime_dir):
    file, nobody = bench_file(tmp_path / "bench.yaml", 7), runtime_dir / "nobody.sock"
    daemon(file)
    assert cli("--control", file, "get", "plc", "40001").stdout == "40001 = 7\n"
    assert f"no daemon answers at {nobody}" in cli("--control", nobody, "fault", "list").stderr
    assert cli("--control", nobody, "get", "plc", "40001", "--control", file).stdout == "40001 = 7\n"
    assert f"control socket {file}" in cli("--control", file, "run", file).stderr


def test_reset_finds_the_state_folder_as_run_does(daemon, cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    running = daemon(bench_file(tmp_path / "bench.yaml", 1), "--state-dir=~/state")
    cli("set", "plc", "40002", 5)
    running.stop()
    assert cli("reset", "plc", "--state-dir=~/state").stdout == "plc is back at its defaults\n"
    assert cli("reset", "plc", "--state-dir=~/state").stderr.endswith("so it starts from its defaults\n")


def test_check_refuses_what_would_stop_the_start(cli, tmp_path):
    file = bench_file(tmp_path / "bench.yaml", 1, "http: 0.0.0.0:8502\nstate_dir: bench.yaml")
    page, state = cli("check", file).stderr.splitlines()
    assert page.startswith(f"{file}:2: the page on 0.0.0.0:8502 would be open to the network, so it needs a token")
    assert state.startswith(f"{file}:3: cannot keep state")
    assert cli("check", "--http-token", "secret", bench_file(file, 1, "http: 0.0.0.0:8502")).returncode == 0


@pytest.mark.parametrize("module", ["difflib", "click", "pydantic"])
def test_ctrl_c_during_the_imports_shows_no_traceback(module):
    program = f"""
import os, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, details: event == "import" and details[0] == {module!r} and os.kill(os.getpid(), 2))
from relaysim.cli import main
main()
"""
    result = subprocess.run([sys.executable, "-c", program, "schema"], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (-signal.SIGINT, "")
