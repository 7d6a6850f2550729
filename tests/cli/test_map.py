import csv
import json
import os

import pytest

PROFILE = """
points:
  primary: {register: 40030, type: dp, range: [1, 15000], unit: V, source: p9, unconfirmed: inferred}
  trim: {register: 40032, type: int16, scale: 0.1, range: [-5, 5], default: -1, unit: °C, note: "=1+1"}
  load: {internal: true, type: float, default: n/a}
"""


@pytest.fixture
def profile(tmp_path):
    (tmp_path / "p.yaml").write_text(PROFILE, encoding="utf-8")
    return tmp_path / "p.yaml"


def test_the_table_has_a_line_a_point(cli, profile):
    assert [" ".join(line.split()) for line in cli("map", profile).stdout.splitlines()] == [
        "register address name type access range unit source unconfirmed",
        "40030-40031 29 primary dp rw 1 to 15000 V p9 unconfirmed",
        "40032 31 trim int16 x0.1 rw -5 to 5 °C",
        "internal load float rw",
    ]


@pytest.mark.parametrize(
    ("wanted", "names"), [("40031", ["primary"]), ("40001-40040", ["primary", "trim"]), ("LOA", ["load"])]
)
def test_the_filter_is_a_register_a_run_or_part_of_a_name(cli, profile, wanted, names):
    points = json.loads(cli("map", profile, wanted, "--format", "json").stdout, parse_constant=pytest.fail)
    assert [point["name"] for point in points] == names


def test_a_filter_that_matches_nothing_suggests_a_name(cli, profile):
    result = cli("map", profile, "primery")
    assert result.returncode == 1
    assert "did you mean primary" in result.stderr


def test_the_csv_is_safe_in_a_spreadsheet_and_imports_again(cli, profile, tmp_path):
    text = cli("map", profile, "--csv", env=os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0"}, encoding="utf-8").stdout
    cells = [cell for row in csv.reader(text.splitlines()) for cell in row]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    (tmp_path / "again.csv").write_text(text, encoding="utf-8")
    assert cli("import", tmp_path / "again.csv", "-o", tmp_path / "again.yaml").stderr == ""
    assert cli("map", tmp_path / "again.yaml", "--json").stdout == cli("map", profile, "--json").stdout


def test_a_device_of_plain_memory_lists_its_tables(cli):
    assert "(holding: plain memory)" in cli("map", "xbl-c41a", "40100").stdout
    tables = [
        (each["register"], each["type"], each["words"]) for each in json.loads(cli("map", "xbl-c41a", "--json").stdout)
    ]
    assert ("40001-410240", "memory", 10240) in tables
    assert len(tables) == 4


def test_the_table_ends_with_what_the_profile_assumes(cli):
    assert "  baud: The default rate is 9600.\n" in cli("map", "xbl-c41a").stdout


def test_unusual_layouts_show_in_every_form(cli, tmp_path):
    (tmp_path / "p.yaml").write_text(
        """
        tables: {holding: {wide: 7001-7999}}
        points:
          amps: {register: 40001, scale_by: amps_sf, byte_order: low-first, range: [0, 20], default: 1.5}
          amps_sf: {register: 40002, type: int8, byte: high, default: -1, also_input: true}
          flow: {address: 7001, type: float}
        """
    )
    assert [" ".join(line.split()) for line in cli("map", tmp_path / "p.yaml").stdout.splitlines()[1:]] == [
        "40001 0 amps uint16 (bytes swapped, x 10^amps_sf) rw 0 to 20",
        "40002 1 amps_sf int8 (high byte, also function 04) rw",
        "47002 7001 flow float (32-bit register) rw",
    ]
    keys = ("byte_order", "byte", "scale_by", "also_input", "wide", "default")
    rows = csv.DictReader(cli("map", tmp_path / "p.yaml", "--csv").stdout.splitlines())
    assert [[row[key] for key in keys] for row in rows] == [
        ["low-first", "", "amps_sf", "", "", "1.5"],
        ["", "high", "", "yes", "", "'-1"],
        ["", "", "", "", "yes", "0"],
    ]
    amps = json.loads(cli("map", tmp_path / "p.yaml", "--json").stdout)[0]
    assert [amps[key] for key in keys] == ["low-first", None, "amps_sf", False, False, 1.5]


def test_profiles_lists_the_shipped_devices(cli):
    names = ["be1-851", "decs-250", "dgc-2020", "xbl-c41a"]
    assert [line.split()[0] for line in cli("profiles").stdout.splitlines()[1:]] == names
    assert [summary["name"] for summary in json.loads(cli("profiles", "--json").stdout)] == names
