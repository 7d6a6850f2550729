"""`relaysim snapshot`, and the round trip of every shipped device."""

import random

import pytest
import yaml

from relaysim import RelaysimError
from relaysim.profile.loading.loader import load_profile, shipped_names
from tests.support.benches import call, meter_profile, write
from tests.support.masters import Master
from tests.support.settings import set_at_random


def save(bench):
    return call(bench, "snapshot")["text"]


def load(bench, text):
    return call(bench, "load_snapshot", text, "s.yaml")


@pytest.mark.long
def test_a_restored_relay_still_trips_and_keeps_its_settings_over_a_restart(daemon, cli, tmp_path):
    arguments, file = ("--profile", "be1-851", "--tcp", 0, "--state-dir", tmp_path / "state"), tmp_path / "s.yaml"
    running = daemon(*arguments)
    cli("set", "be1-851", "oc_50tp_pickup=25", "phase_a_current=100", "residual_current=7")
    write(file, "my notes")
    assert "--force" in cli("snapshot", "save", file).stderr
    assert cli("snapshot", "save", file, "--force").stdout == f"saved 1 device to {file}\n"
    assert "    oc_50tp_pickup@0: 25.0 A\n" in file.read_text()
    assert cli("check", file).returncode == 0
    with Master(running.address) as master:
        master.write_one(41021, 77)
        master.write(40259, [0, 0])
        assert cli("snapshot", "load", file).stdout == f"loaded 1 device from {file}\n"
        assert (master.read(41021), master.read(49726, 2)) == ([120], [0, 0x42C8])
        cli("set", "be1-851", "phase_a_current", 4000)
        assert cli("snapshot", "save", file).returncode == 0
        assert master.read(47388) == [ord("O")]
    running.kill()
    daemon(*arguments)
    assert cli("get", "be1-851", "oc_50tp_pickup").stdout == "oc_50tp_pickup = 25.0 A\n"


@pytest.mark.parametrize("name", shipped_names())
def test_what_is_loaded_is_what_was_saved(relaysim_bench, name):
    first, second = (relaysim_bench(name, manual_clock=True) for _ in range(2))
    profile = load_profile(name)
    if name == "be1-851":
        # Under random settings the usual load may be a fault, which a restarted relay would rightly record again.
        first.set(name, "phase_?_current", 0)
    set_at_random(first, name, [point for point in profile.points.values() if point.stored], random.Random(3))
    if not profile.points:
        first.set(name, {"40007": 9, "30002": 8, "00003": 1})
        second.set(name, "40001", 1)
    saved = save(first)
    assert yaml.safe_load(saved) != yaml.safe_load(save(second))
    assert load(second, saved)["notes"] == []
    assert save(second).splitlines() == saved.splitlines()
    assert second.status()["devices"][0]["held"] == []


def test_a_gensets_counters_and_fuel_come_back(relaysim_bench):
    bench = relaysim_bench("dgc-2020", values={"load": 50}, manual_clock=True)
    with Master(bench.port) as master:
        master.write_one(40020, 1)
    bench.advance(2.5 * 3600)
    saved = save(bench)
    bench.advance(3 * 3600)
    assert save(bench) != saved
    load(bench, saved)
    assert save(bench).splitlines() == saved.splitlines()


def test_an_open_breaker_comes_back_with_its_load_behind_it(relaysim_bench):
    bench = relaysim_bench("be1-851", manual_clock=True)
    load_current = bench.get("be1-851", "phase_a_current")
    bench.set("be1-851", "operate_breaker_switch_101", "trip")
    load(bench, save(bench))
    assert (bench.get("be1-851", "breaker_status"), bench.get("be1-851", "phase_a_current")) == ("open", 0)
    bench.set("be1-851", "operate_breaker_switch_101", "close")
    assert bench.get("be1-851", "phase_a_current") == load_current


def test_an_edit_reaches_a_settings_twin_and_that_is_told(relaysim_bench):
    bench = relaysim_bench("dgc-2020", manual_clock=True)
    edited = save(bench).replace(" overcurrent_51_3ph_pickup: 5.0 A", " overcurrent_51_3ph_pickup: 4 A")
    assert load(bench, edited)["notes"] == [
        "note: dgc-2020 changed oc_51_1_3ph_pickup from the snapshot's 5.0 A to 4.0 A"
    ]
    assert bench.get("dgc-2020", "overcurrent_51_3ph_pickup") == 4


def test_shared_registers_and_scale_factors_are_saved_as_values(relaysim_bench, tmp_path):
    profile = """
        name: p
        points:
          major: {register: 40001, type: uint8, byte: high, default: 3}
          minor: {register: 40001, type: uint8, byte: low}
          amps: {register: 40002, unit: A, scale_by: amps_sf}
          amps_sf: {register: 40003, type: int16}
    """
    bench = relaysim_bench(write(tmp_path / "p.yaml", profile), tcp=True)
    bench.set("p", {"minor": 255, "amps": 1.25, "amps_sf": -2})
    saved = save(bench)
    settings = yaml.safe_load(saved)["devices"]["p"]["settings"]
    assert settings == {"major": 3, "minor": 255, "amps": "1.25 A", "amps_sf": -2}
    bench.reset("p")
    assert load(bench, saved)["notes"] == []
    with Master(bench.address) as master:
        assert master.read(40001, 3) == [0x03FF, 125, 0xFFFE]


def test_a_bad_file_is_told_by_line_and_changes_nothing(relaysim_bench, tmp_path):
    bench = relaysim_bench(meter_profile(tmp_path))
    text = "devices:\n  meter:\n    settings:\n      limit: 7\n      trim: 99\n      trm: 1\n      go: 1\n  metre: {}\n"
    with pytest.raises(RelaysimError) as raised:
        load(bench, text)
    assert [line[:9] for line in str(raised.value).splitlines()] == ["s.yaml:5:", "s.yaml:6:", "s.yaml:7:", "s.yaml:8:"]
    assert bench.get("meter", "limit") == 100


@pytest.mark.parametrize("tag", ["", "null", "007", "on", " a: #b ", "\x01\xe9\x85", "1e3"])
def test_text_comes_back_exactly(relaysim_bench, tmp_path, tag):
    bench = relaysim_bench(meter_profile(tmp_path))
    bench.set("meter", {"tag": tag, "power": "n/a", "alarms": 0x0F09})
    saved = save(bench)
    bench.reset("meter")
    load(bench, saved)
    assert [bench.get("meter", point) for point in ("tag", "power", "alarms")] == [tag, None, 0x0F09]
