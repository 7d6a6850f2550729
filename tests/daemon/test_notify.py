"""The daemon's side of systemd's protocols, against a socket of the test's."""

import os
import socket
import subprocess

from tests.support.daemons import RELAYSIM, wait_for
from tests.support.masters import Master, refusal


def test_ready_watchdog_reload_and_stopping(daemon, runtime_dir, tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(runtime_dir / "notify"))
        manager.settimeout(20)

        def next_with(key):
            while True:
                fields = dict(line.split("=", 1) for line in manager.recv(4096).decode().splitlines())
                if key in fields:
                    return fields

        environment = os.environ | {"NOTIFY_SOCKET": manager.getsockname(), "WATCHDOG_USEC": "900000"}
        running = daemon("--profile", "xbl-c41a", "--pty", tmp_path / "port", env=environment)
        assert next_with("READY")["READY"] == "1"
        with Master(tmp_path / "port") as master:
            assert master.read(40001) == [0]
        assert [next_with("WATCHDOG") for _ in range(2)] == [{"WATCHDOG": "1"}] * 2
        assert running.reload()
        assert next_with("RELOADING")["MONOTONIC_USEC"].isdigit()
        assert next_with("READY")["READY"] == "1"
        assert running.stop() == 0
        assert next_with("STOPPING") == {"STOPPING": "1"}


def test_the_journal_is_told_each_lines_level(runtime_dir, tmp_path):
    log, port = tmp_path / "log", tmp_path / "port"
    with log.open("w") as stream:
        environment = os.environ | {"JOURNAL_STREAM": f"{log.stat().st_dev}:{log.stat().st_ino}"}
        command = [RELAYSIM, "run", "--profile", "dgc-2020", "--pty", port]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=stream, env=environment) as process:
            try:
                wait_for(lambda: "ready" in log.read_text())
                with Master(port) as master:
                    refusal(master.read, 40019)
            finally:
                process.terminate()
    assert [line.split()[0] for line in log.read_text().splitlines()] == ["<6>ready", "<4>refused:", "<6>stopped"]
