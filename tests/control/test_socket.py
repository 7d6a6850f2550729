"""The control socket: where it is, whose it is, and what its clients cannot do."""

import json
import socket
import stat

import pytest

from tests.support.benches import write
from tests.support.masters import Master

PLC = ("--profile", "xbl-c41a", "--tcp", 0)
RELAY = ("--profile", "be1-851", "--tcp", 0)


def device_names(cli, *arguments):
    return [device["name"] for device in json.loads(cli("status", "--json", *arguments).stdout)["devices"]]


def request(path, text):
    with socket.socket(socket.AF_UNIX) as client:
        client.connect(str(path))
        client.sendall(text.encode())
        head, _, body = client.makefile("rb").read().partition(b"\r\n\r\n")
    return int(head.split()[1]), body


def test_commands_find_the_users_daemon_and_a_second_takes_nothing(daemon, cli, runtime_dir, monkeypatch):
    monkeypatch.delenv("RELAYSIM_CONTROL")
    first, second = daemon(*PLC), daemon(*RELAY)
    assert device_names(cli) == ["xbl-c41a"]
    assert stat.S_IMODE((runtime_dir / "relaysim/control.sock").stat().st_mode) == 0o660
    assert f"--control {runtime_dir}/relaysim/control-2.sock" in second.log
    assert device_names(cli, "--control", runtime_dir / "relaysim/control-2.sock") == ["be1-851"]
    first.kill()
    assert device_names(cli) == ["be1-851"]
    assert second.stop() == 0
    assert [path.name for path in (runtime_dir / "relaysim").glob("*.sock")] == ["control.sock"]


def test_a_stale_socket_is_replaced_and_a_live_one_is_kept(daemon, cli):
    daemon(*PLC).kill()
    assert "no daemon answers" in cli("status").stderr
    daemon(*RELAY)
    daemon(*PLC).stop()
    assert device_names(cli) == ["be1-851"]


def test_the_flag_counts_over_the_environment_and_that_over_the_file(daemon, cli, runtime_dir, monkeypatch):
    bench = write(
        runtime_dir / "bench.yaml", "control: file.sock\nports: [{tcp: 0, devices: [{profile: xbl-c41a, unit: 1}]}]"
    )
    daemon(bench, "--control", runtime_dir / "flag.sock")
    daemon(bench)
    assert sorted(path.name for path in runtime_dir.glob("*.sock")) == ["control.sock", "flag.sock"]
    monkeypatch.delenv("RELAYSIM_CONTROL")
    daemon(bench)
    assert (
        device_names(cli, "--control", runtime_dir / "file.sock")
        == device_names(cli, "--control", bench)
        == ["xbl-c41a"]
    )


def test_a_file_or_an_overlong_path_is_refused(cli, runtime_dir):
    file = write(runtime_dir / "file", "precious")
    for path in (file, runtime_dir / ("x" * 120)):
        result = cli("run", *PLC, "--control", path)
        assert (result.returncode, "cannot make the control socket" in result.stderr) == (1, True)
    assert file.read_text() == "precious"


@pytest.mark.parametrize(
    ("line", "body", "status"),
    [
        ("GET /api/v1/devices/xbl-c41a/points/40001", "", 200),
        ("GET /api/v2/status", "", 404),
        ("POST /api/v1/status", "", 405),
        ("GET /api/v1/devices/xbl-c41a/points?limit=-1", "", 400),
        ("PUT /api/v1/devices/xbl-c41a/points/40001", "{", 400),
        ("PUT /api/v1/devices/xbl-c41a/points/40001", "[" * 5000, 400),
        ("PUT /api/v1/devices/xbl-c41a/points/40001", '{"value": NaN}', 400),
        ("PUT /api/v1/devices/xbl-c41a/points/40001", '{"value": [1]}', 400),
        ("PUT /api/v1/devices/xbl-c41a/points/40001", '{"value": {"signal": "csv", "file": "a", "column": "b"}}', 400),
        ("POST /api/v1/devices/xbl-c41a/faults", '{"kind": {}, "count": []}', 400),
    ],
    ids=lambda value: str(value)[:50],
)
def test_every_answer_is_json(daemon, runtime_dir, line, body, status):
    daemon(*PLC)
    code, answer = request(
        runtime_dir / "control.sock", f"{line} HTTP/1.0\r\nContent-Length: {len(body)}\r\n\r\n{body}"
    )
    assert (code, "error" in json.loads(answer)) == (status, status != 200)


def test_stalled_clients_cost_the_line_nothing_and_learn_what_they_missed(daemon, runtime_dir):
    running = daemon(*PLC)
    assert request(runtime_dir / "control.sock", "\x16\x03 nonsense\r\n\r\n")[0] == 400
    with socket.socket(socket.AF_UNIX) as watcher, socket.socket(socket.AF_UNIX) as half:
        for client, text in ((watcher, b"GET /api/v1/traffic HTTP/1.0\r\n\r\n"), (half, b"GET /api")):
            client.connect(str(runtime_dir / "control.sock"))
            client.sendall(text)
        stream = watcher.makefile("rb")
        assert b"200" in stream.readline()
        with Master(running.address) as master:
            assert all(master.read(40001, 100) == [0] * 100 for _ in range(7000))
        assert any(line.startswith(b"{") and json.loads(line).get("missed") for line in stream)
        assert running.stop() == 0


@pytest.mark.parametrize("name", ["a{b} #?%2F", "발전기 1", "a+b&c=d;e", "..."])
def test_any_name_that_a_bench_file_takes_can_be_reached(daemon, cli, runtime_dir, name):
    bench = {"ports": [{"tcp": 0, "devices": [{"name": f"{name}x", "profile": "xbl-c41a", "unit": 1}]}]}
    daemon(write(runtime_dir / "bench.yaml", json.dumps(bench, ensure_ascii=False)))
    assert cli("set", f"{name}x", "40001", 5).stdout == "40001 = 5\n"
    assert cli("fault", "list", f"{name}x").returncode == 0
