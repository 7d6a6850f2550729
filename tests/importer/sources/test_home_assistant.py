"""Home Assistant's YAML, imported by the installed command and read back by a master."""

import json

from pymodbus.client import ModbusTcpClient

from relaysim import Bench
from relaysim.importer.convert import import_list
from relaysim.importer.options import Options
from tests.support.benches import write
from tests.support.home_assistant import CONFIGURATION


def imported(cli, folder, text):
    result = cli("import", write(folder / "ha.yaml", text), "-o", folder / "p.yaml")
    assert result.returncode == 0, result.stderr
    points = json.loads(cli("map", folder / "p.yaml", "--json").stdout)
    return result.stdout + result.stderr, {p["name"]: (p["table"], p["address"], p["type"], p["scale"]) for p in points}


def test_every_kind_of_entity_lands_where_home_assistant_polls_it(cli, tmp_path):
    said, points = imported(cli, tmp_path, CONFIGURATION)
    assert points == {
        "pump": ("coils", 4, "bit", 1),
        "heater": ("coils", 5, "bit", 1),
        "defrost": ("discrete", 3, "bit", 1),
        "heater_state": ("input", 7, "uint16", 1),
        "flow": ("input", 30775, "int16", 0.1),
        "energy": ("holding", 16, "uint32", 1),
        "power": ("holding", 20, "float", 1),
        "serial": ("holding", 30, "string(4)", 1),
        "phase": ("holding", 40, "uint16", 1),
        "phase_1": ("holding", 41, "uint16", 1),
        "phase_2": ("holding", 42, "uint16", 1),
        "pair_part_1": ("holding", 50, "int16", 1),
        "pair_part_2": ("holding", 52, "float", 1),
        "boost_level": ("holding", 60, "uint16", 1),
        "room": ("holding", 70, "int16", 0.5),
        "room_target_temp": ("holding", 71, "int16", 0.5),
        "room_hvac_mode": ("holding", 72, "uint16", 1),
    }
    assert "fans.yaml" in said
    values = {"energy": 0x00010002, "power": 1.0, "serial": "ABCD"}
    with Bench(tmp_path / "p.yaml", tcp=True, values=values) as bench:
        with ModbusTcpClient(bench.address[0], port=bench.address[1]) as master:
            read = [master.read_holding_registers(address, count=2).registers for address in (16, 20, 30)]
        assert read == [[2, 1], [0, 0x803F], [0x4142, 0x4344]]


def test_an_included_list_and_the_older_platform_form(cli, tmp_path):
    assert imported(cli, tmp_path, "- {name: Level, address: 40001}")[1] == {"level": ("holding", 40001, "int16", 1)}
    (tmp_path / "p.yaml").unlink()
    older = """
    sensor:
      - {platform: template, sensors: {}}
      - platform: modbus
        registers:
          - {name: Volts, register: 6, register_type: input, count: 2, data_type: float}
    """
    assert imported(cli, tmp_path, older)[1] == {"volts": ("input", 6, "float", 1)}


def test_a_bad_entity_is_named_by_its_line_and_fails_a_strict_import(cli, tmp_path):
    text = "modbus:\n  - sensors:\n    - {name: A, address: 1}\n    - {name: B, address: 2, data_type: huge}\n"
    said, points = imported(cli, tmp_path, text)
    assert (list(points), "ha.yaml:4" in said, "'huge' is not a data type" in said) == (["a"], True, True)
    assert cli("import", tmp_path / "ha.yaml", "-o", tmp_path / "q.yaml", "--strict").returncode == 1


def test_other_yaml_and_an_endless_list_are_refused(cli, tmp_path):
    causes = {"ports: []": "no Modbus entity", "- {name: A, address: 0, virtual_count: 999999999}": "20,000"}
    for text, cause in causes.items():
        result = cli("import", write(tmp_path / "ha.yaml", text), "-o", tmp_path / "p.yaml")
        assert (result.returncode, cause in result.stderr) == (1, True)


def read(folder, text):
    result = import_list(write(folder / "ha.yaml", text), folder / "p.yaml", Options())
    return result.profile.points, [remark.message for remark in result.report.at("skipped")]


def test_keys_and_tags_as_people_write_them(tmp_path):
    text = """
    modbus:
      - name: hub
        host: &host !secret host
        sensors:
          - {name: A, address: 010, device_address: 3}
          - {name: B, address: 20, device_address: 3, data_type: custom, structure: ">Bb"}
          - {name: C, address: !secret c, device_address: !secret unit}
        climates:
          - {name: D, address: 30, slave: 3, target_temp_register: 31, current_temp_scale: 0.1, target_temp_scale: 0.5}
    """
    points, skipped = read(tmp_path, text)
    assert {name: (point.address, point.format.half or point.scale) for name, point in points.items()} == {
        "a": (8, 1),
        "b_part_1": (20, "high"),
        "b_part_2": (20, "low"),
        "d": (30, 0.1),
        "d_target_temp": (31, 0.5),
    }
    assert skipped == ["skipped: 'C': its address stands in another file; write the number here"]


def test_two_hubs_are_two_units(tmp_path):
    hubs = (f"  - {{name: {name}, port: 502, sensors: [{{name: {name}, address: 1}}]}}\n" for name in "ab")
    points, skipped = read(tmp_path, "modbus:\n" + "".join(hubs))
    assert (list(points), skipped) == (["a"], ["skipped: it belongs to 'b/1' in 'Slave ID'; see --rows"])
