"""A printed manual to a running device, by the command that the guide gives."""

import json
import shlex

import pytest

from relaysim import Bench
from tests.support.daemons import ROOT
from tests.support.manuals import EXCITER, EXCITER_WIDTHS, GENSET, GENSET_WIDTHS, print_manual, table
from tests.support.masters import Master
from tests.support.walkthroughs import blocks


def points_of(cli, path):
    return {point["name"]: point for point in json.loads(cli("map", path, "--json").stdout)}


@pytest.mark.parametrize("rules", ["grid", "none"])
def test_the_guides_command_completes_a_decs_250(cli, tmp_path, rules):
    rows = [
        ["Heater", "Heater enable", "48001", "Uint32", "4", "R W", "n/a", "Disabled=0 Enabled=1"],
        ["Heater", "Heater delay after the cabinet door closes", "48003", "Float", "4", "R W", "Second", "0\u201364"],
        ["Heater", "Heater on", "48005 bit 2", "Uint16", "2", "R", "n/a", "True=1 False=0"],
    ]
    print_manual(tmp_path / "decs-250-manual.pdf", table([EXCITER, *rows], EXCITER_WIDTHS, rules))
    command = shlex.split(blocks(ROOT / "docs/guides/import-manuals.md", "sh", "## Complete a DECS-250")[0])
    result = cli(*command[1:], cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    points = points_of(cli, tmp_path / "my-decs-250.yaml")
    delay = points["heater_delay_after_the_cabinet_door_closes"]
    assert (delay["range"], delay["source"]) == ([[0, 64]], "decs-250-manual.pdf p. 1")
    assert points["heater_enable"]["values"] == {"0": "Disabled", "1": "Enabled"}
    assert [point["bits"] for point in points.values() if point["register"] == "48005"] == [{"2": "heater_on"}]
    with Bench(tmp_path / "my-decs-250.yaml", values={delay["name"]: 1.0}) as bench, Master(bench.port) as master:
        assert master.read(48003, 2) == [0, 0x3F80]


def test_a_genset_controllers_layout(cli, tmp_path):
    rows = [
        ["44828-29", "Warnings", "Uint32", "N/A", "N/A", "R", "Bit 16 = Door open\nBit 17 = Tank leak"],
        ["44830-31", "Charger voltage", "Int32", "Volt", "Deci", "R", "N/A"],
        ["44832-33", "Heater current", "Int32", "Amp", "Centi", "R", "N/A"],
    ]
    path = print_manual(tmp_path / "m.pdf", table([GENSET, *rows], GENSET_WIDTHS, "none"))
    result = cli("import", path, "-o", tmp_path / "p.yaml", "--word-order", "low-first", "--pages", "1-1")
    assert result.returncode == 0, result.stderr
    points = points_of(cli, tmp_path / "p.yaml")
    assert [(p["address"], p["scale"]) for p in points.values()] == [(4827, 1), (4829, 0.1), (4831, 0.01)]
    assert points["warnings"]["bits"] == {"16": "door_open", "17": "tank_leak"}
