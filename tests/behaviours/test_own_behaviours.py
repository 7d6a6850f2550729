"""A user's profile picks a shipped behaviour, and a user's package adds one."""

import os
import re

import pytest

from relaysim import Bench
from tests.support.benches import write
from tests.support.daemons import ROOT, wait_for
from tests.support.masters import Master, refusal
from tests.support.walkthroughs import blocks


def documented(language):
    return blocks(ROOT / "docs/reference/behaviours.md", language)[0]


@pytest.fixture
def package(tmp_path, monkeypatch):
    """The module of docs/reference/behaviours.md, installed as pip would leave it."""
    (tmp_path / "site/acme-1.dist-info").mkdir(parents=True)
    write(tmp_path / "site/acme-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: acme\nVersion: 1\n")
    entries = "[relaysim.behaviours]\nvalve = acme:Valve\nmissing = acme:Missing\nbroken = acme:Broken\n"
    write(tmp_path / "site/acme-1.dist-info/entry_points.txt", entries)
    broken = "\nclass Broken(Valve):\n    def command(self, write):\n        raise KeyError('oops')\n"
    write(tmp_path / "site/acme.py", documented("python") + broken)
    monkeypatch.setenv(
        "PYTHONPATH", os.pathsep.join(filter(None, [str(tmp_path / "site"), os.environ.get("PYTHONPATH")]))
    )
    monkeypatch.syspath_prepend(tmp_path / "site")


def test_the_documented_behaviour_runs_from_its_entry_point(package, daemon, tmp_path):
    profile = write(tmp_path / "valve.yaml", documented("yaml"))
    daemon("--profile", profile, "--pty", tmp_path / "port", "--time-scale", 100)
    with Master(tmp_path / "port") as master:
        master.write_one(40001, 1)
        wait_for(lambda: master.read(40002) == [1])


def test_the_documented_behaviour_is_busy_while_it_moves(package, relaysim_bench, tmp_path):
    bench = relaysim_bench(write(tmp_path / "valve.yaml", documented("yaml")), manual_clock=True)
    with Master(bench.port) as master:
        master.write_one(40001, 1)
        bench.advance(9.9)
        assert (master.read(40002), refusal(master.write_one, 40001, 0)) == ([2], 6)
        bench.advance(0.2)
        assert master.read(40002) == [1]


def test_a_failing_behaviour_is_exception_04_and_the_device_goes_on(package, relaysim_bench, tmp_path, caplog):
    profile = write(tmp_path / "valve.yaml", documented("yaml").replace("  valve:", "  broken:"))
    with Master(relaysim_bench(profile).port) as master:
        assert refusal(master.write_one, 40001, 1) == 4
        assert master.read(40002) == [0]
    assert "oops" in caplog.text


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [
        ("  valve:", "  valv:", "did you mean valve?"),
        ("  valve:", "  missing:", "fails to load"),
        ("position: position", "position: postion", "did you mean position?"),
        ("travel_time:", "travel:", "unknown key 'travel'"),
    ],
)
def test_bad_wiring_names_its_line(package, cli, tmp_path, old, new, advice):
    result = cli("check", write(tmp_path / "valve.yaml", documented("yaml").replace(old, new)))
    assert result.returncode == 1
    assert re.search(rf"valve.yaml:\d+: behaviour .*{re.escape(advice)}", result.stderr)


def test_a_users_profile_can_use_a_shipped_behaviour(relaysim_bench, tmp_path):
    profile = """
        points:
          select: {register: 40001, command: true, values: {1: open, 2: close}, states: {0: none}, default: none}
          operate: {register: 40002, values: {1: open, 2: close}}
        behaviours:
          select_before_operate: {window: 5, pairs: [[select, operate]]}
    """
    bench = relaysim_bench(write(tmp_path / "switch.yaml", profile), manual_clock=True)
    with Master(bench.port) as master:
        for wait, code in ((5.1, 1), (4.9, None)):
            master.write_one(40001, 2)
            bench.advance(wait)
            assert refusal(master.write_one, 40002, 2) == code
        assert master.read(40002) == [2]


def test_the_example_of_the_genset_behaviours_runs_and_trips(tmp_path):
    profile = tmp_path / "pump.yaml"
    profile.write_text(blocks(ROOT / "docs/reference/behaviours/genset.md", "yaml")[0])
    with Bench(str(profile), manual_clock=True) as bench, Master(bench.port) as master:
        master.write_one(40001, 1)
        bench.advance(120)
        bench.set("pump", "pressure", 15)
        assert master.read(40003, 4) == [1, 15, 0, 2]
        bench.advance(120)
        assert master.read(40003, 4) == [0, 15, 1, 2]
