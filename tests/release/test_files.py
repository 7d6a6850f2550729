"""Files that were written for the release, or by it, still work."""

import contextlib
import json
import sqlite3

import pytest
import yaml

from tests.release.surface import DEVICES, FROZEN, file_key_facts, frozen, lost, point_facts
from tests.support.daemons import output_of
from tests.support.masters import Master

BENCHES = ("configs/bench.yaml", "configs/lively.yaml", "configs/adapter-and-tcp.yaml", "systemd/bench.yaml")


def test_every_released_file_passes_the_check():
    files = [str(path) for path in FROZEN.rglob("*.yaml") if path.name != "acme.yaml"]
    assert sorted(json.loads(output_of("check", *files, "--json"))["ok"]) == sorted(files)


def test_files_keep_their_keys_and_need_no_new_ones():
    present = file_key_facts()
    assert lost("file-keys.txt", present) == {}
    for place, released in frozen("file-keys.txt").items():
        # `key?` says that the key is optional, and `=word` is a fixed word.
        keys = {fact for fact in present[place] if fact[0] != "=" and fact[-1] != "?"}
        assert {key for key in keys if f"{key}?" not in present[place]} <= set(released), place


@pytest.mark.parametrize("name", BENCHES)
def test_a_released_bench_serves_its_devices(relaysim_bench, tmp_path, monkeypatch, name):
    config = yaml.safe_load((FROZEN / name).read_text())
    # Only the places change, so that the test stays off the user's own ports and folders.
    for index, port in enumerate(config["ports"]):
        if "tcp" in port:
            port["tcp"] = 0
        else:
            port["pty"] = tmp_path / f"port{index}"
        if port.pop("serial", None):
            del port["parity"], port["echo"]
    monkeypatch.chdir((FROZEN / name).parent)
    bench = relaysim_bench(config=config | {"state_dir": tmp_path / "state", "http": None})
    first = config["ports"][0]
    for device in first["devices"]:
        with Master(bench.port, device["unit"], baud=first.get("baud", 9600)) as master:
            bench.clear_faults()
            assert len(master.read(40023)) == 1


@pytest.mark.parametrize("device", DEVICES[:3])
def test_a_shipped_profile_keeps_its_points_bits_and_labels(device):
    assert lost(f"points/{device}.txt", point_facts(device)) == {}


def test_plain_memory_keeps_its_size_and_its_point_names(relaysim_bench):
    bench = relaysim_bench("xbl-c41a")
    for last_cell in ("016384", "116384", "310240", "410240"):
        bench.set("xbl-c41a", last_cell, 1)
        assert bench.get("xbl-c41a", last_cell) == 1


@pytest.mark.parametrize("users_copy", [False, True], ids=["shipped", "users-copy"])
@pytest.mark.parametrize("device", DEVICES)
def test_a_master_reads_back_what_the_release_stored(relaysim_bench, tmp_path, device, users_copy):
    with contextlib.closing(sqlite3.connect(tmp_path / "state.sqlite3")) as database:
        database.executescript((FROZEN / f"state/{device}.sql").read_text())
    profile = FROZEN / f"profiles/{device}.yaml" if users_copy else device
    bench = relaysim_bench(profile, state_dir=tmp_path, tcp=True, manual_clock=True)
    with Master(bench.address) as master:
        for subject, words in frozen(f"state/{device}.txt").items():
            number = subject.split()[0]
            if subject.endswith("coil"):
                assert master.client.read_coils(int(number) - 1, device_id=1).bits[0] == int(words[0]), subject
            else:
                assert [f"{word:04X}" for word in master.read(int(number), len(words))] == words, subject


def test_a_copy_of_the_released_relay_trips(relaysim_bench):
    bench = relaysim_bench(FROZEN / "profiles/be1-851.yaml", values={"oc_50tp_pickup": 25}, manual_clock=True)
    assert bench.get("be1-851", "breaker_status") == "closed"
    bench.set("be1-851", "phase_a_current", 4000)
    bench.advance(1)
    assert bench.get("be1-851", "breaker_status") == "open"
    assert bench.get("be1-851", "target_status_msb.t_50ta") is True


def test_a_copy_of_the_released_genset_starts_and_shuts_down_on_low_oil(relaysim_bench):
    bench = relaysim_bench(FROZEN / "profiles/dgc-2020.yaml", manual_clock=True)
    bench.set("dgc-2020", "remote_start_command", 1)
    bench.advance(30)
    assert bench.get("dgc-2020", "frequency") == pytest.approx(60, abs=0.5)
    bench.set("dgc-2020", "engine_oil_pressure", 5)
    bench.advance(60)
    assert bench.get("dgc-2020", "alarm_codes.low_oil_pressure") is True
    assert bench.get("dgc-2020", "engine_speed") == 0


def test_a_copy_of_the_released_exciter_raises_its_setpoint(relaysim_bench):
    bench = relaysim_bench(FROZEN / "profiles/decs-250.yaml", manual_clock=True)
    before = bench.get("decs-250", "avr_setpoint")
    bench.set("decs-250", "raise_input", 1)
    bench.advance(5)
    assert bench.get("decs-250", "avr_setpoint") > before


@pytest.mark.parametrize("device", ["be1-851", "decs-250", "dgc-2020"])
def test_a_users_profile_can_still_remove_each_point_that_no_behaviour_used(relaysim_bench, tmp_path, device):
    released = yaml.load((FROZEN / f"profiles/{device}.yaml").read_text(), yaml.CBaseLoader)
    points = {name: keys for section in released["sections"].values() for name, keys in section["points"].items()}
    used = json.dumps([released["behaviours"], [keys.get("range_by") for keys in points.values()]])
    unused = [name for name in points if name.partition("{")[0] not in used]
    (tmp_path / "own.yaml").write_text(json.dumps({"extends": device, "remove": unused}))
    listed = json.loads(output_of("map", str(tmp_path / "own.yaml"), "--json"))
    assert len(unused) > 10 and [p["name"] for p in listed if p["register"] and p["name"] in unused] == []
    assert relaysim_bench(tmp_path / "own.yaml").status()["devices"][0]["profile"] == "own"
