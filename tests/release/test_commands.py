"""The release's commands, flags, arguments and exit codes."""

import json
import signal

import pytest

from tests.release.surface import FROZEN, command_facts, frozen, in_parallel, lost

METER = FROZEN / "configs/profiles/power-meter.csv"


def test_every_command_keeps_its_flags_and_arguments():
    assert lost("commands.txt", {command: command_facts(command) for command in frozen("commands.txt")}) == {}


def test_exit_codes_without_a_daemon(cli, tmp_path):
    (tmp_path / "bad.yaml").write_text("ports: 7\n")
    (tmp_path / "gaps.csv").write_text("register,name,type\n40001,good,uint16\nnowhere,bad,uint16\n")
    expected = {
        ("--version",): 0,
        ("import", "gaps.csv", "-o", "lenient.yaml"): 0,
        ("import", "gaps.csv", "-o", "strict.yaml", "--strict"): 1,
        ("check", "bad.yaml"): 1,
        ("run", "bad.yaml"): 1,
        ("map", "no-such-profile"): 1,
        ("status",): 1,
        ("no-such-command",): 2,
        ("status", "--no-such-flag"): 2,
        ("get",): 2,
    }
    assert in_parallel(lambda arguments: cli(*arguments, cwd=tmp_path).returncode, list(expected)) == expected


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT], ids=["SIGTERM", "SIGINT"])
def test_a_stopped_daemon_removes_its_link_and_exits_0(daemon, tmp_path, stop):
    running = daemon("--profile", "xbl-c41a", "--unit", 7, "--pty", tmp_path / "port")
    assert (tmp_path / "port").is_symlink()
    running.process.send_signal(stop)
    assert running.process.wait(20) == 0
    assert not (tmp_path / "port").is_symlink()


def test_the_example_list_imports_to_the_same_points(cli, tmp_path):
    assert cli("import", METER, "-o", tmp_path / "meter.yaml", "--word-order", "high-first").returncode == 0
    keys = ("register", "name", "type", "access", "range", "scale", "unit", "default")

    def points(profile):
        return [[point[key] for key in keys] for point in json.loads(cli("map", profile, "--json").stdout)]

    imported, released = in_parallel(points, [tmp_path / "meter.yaml", METER.with_suffix(".yaml")]).values()
    assert imported == released
