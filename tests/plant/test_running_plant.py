"""The plant in a daemon: the command, the API, scenarios, reload, reset and snapshots."""

import subprocess
import sys

import pytest
import yaml

from benchmarks.rig.plants import plant_bench
from relaysim.control.client import Client
from relaysim.daemon.demo import PLANT_BENCH
from tests.support.benches import call
from tests.support.daemons import ROOT, wait_for
from tests.support.plants import GENSET, events, values_of
from tests.support.walkthroughs import blocks, play


def reload(bench):
    bench._call(bench._commands.bench.apply(bench._plan()))


def test_the_package_holds_the_same_example():
    assert PLANT_BENCH.read_text() == GENSET.read_text()


def test_a_reload_logs_only_devices_of_the_bench(daemon, tmp_path):
    file = tmp_path / "plant.yaml"
    file.write_text(GENSET.read_text().replace("/tmp/relaysim", str(tmp_path)))
    running = daemon(file, "--log-format", "json")
    file.write_text(file.read_text().replace("mode: run,", "mode: run, fuel_level: 50,"))
    assert running.reload()
    assert {event.get("device") for event in running.events()} <= {None, "plant", "genset", "exciter", "main", "feeder"}


@pytest.mark.long
def test_run_plant_plays_its_scenario_and_serves_the_diagram(daemon, cli, runtime_dir):
    daemon("--plant", "--pty", runtime_dir / "port", "--time-scale", 5, cwd=runtime_dir)
    result = cli("play", ROOT / "configs/scenarios/plant-coordination.yaml")
    assert result.returncode == 0, result.stdout + result.stderr
    client = Client(runtime_dir / "control.sock")
    diagram = client.call("GET", "plant")
    assert [(bus["name"], bus["parent"], bus["live"]) for bus in diagram["buses"]] == [
        ("gen_bus", None, True),
        ("main_bus", "gen_bus", True),
        ("load_bus", "main_bus", True),
    ]
    trips = [(e["source"], e["text"]) for e in client.call("GET", "plant", "events")["events"] if e["kind"] == "trip"]
    assert trips == [("feeder", "50TP trip"), ("main", "51P trip")]


@pytest.mark.long
def test_the_transfer_scenario(daemon, cli, standby_file, tmp_path):
    (tmp_path / "bench.yaml").write_text(yaml.dump(standby_file))
    daemon(tmp_path / "bench.yaml", "--time-scale", 20)
    result = cli("play", ROOT / "configs/scenarios/plant-transfer.yaml")
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.long
def test_the_walk_through(daemon):
    play(blocks(ROOT / "docs/guides/plant.md", "console")[0], daemon("--plant"))


def test_a_bench_without_a_plant_imports_none_of_it():
    code = """
import sys, relaysim, relaysim.cli.commands.run, relaysim.control.api
with relaysim.Bench("be1-851", "dgc-2020", "decs-250") as bench:
    print(bench.status()["plant"], [name for name in sys.modules if name.startswith("relaysim.plant")])
"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.endswith("False []\n")


def test_a_plant_at_rest_runs_no_timer(start, standby_file):
    bench = start(standby_file)
    bench.set("plant", "machines_kw", 300)
    bench.advance(5)
    assert bench._commands.bench.clock._next_due() == float("inf")


def test_a_reload_keeps_the_plant_until_its_section_changes(start, genset_file):
    bench = start(genset_file)
    bench.set("plant", "pumps_kw", 100)
    listed = call(bench, "plant_events")["list"]
    values_of(genset_file, "feeder")["oc_51p_time_dial"] = 2
    reload(bench)
    assert (bench.get("feeder", "phase_a_current"), call(bench, "plant_events")["list"]) == (
        pytest.approx(142.6, 0.01),
        listed,
    )
    genset_file["plant"]["loads"]["pumps"]["kw"] = 50
    reload(bench)
    assert (bench.get("genset", "three_phase_power"), events(bench)) == (110, [])
    bench.set("feeder", "operate_breaker_switch_101", "trip")
    assert (bench.get("genset", "three_phase_power"), events(bench, "open")) == (60, ["feeder: breaker opened"])


def test_a_device_that_leaves_or_joins_the_plant_starts_anew(start, genset_file):
    bench = start(genset_file)
    plant = genset_file.pop("plant")
    reload(bench)
    assert (bench.get("feeder", "phase_a_current"), bench.get("exciter", "gen_real_power")) == (52, 400)
    genset_file["plant"] = plant
    reload(bench)
    assert (bench.get("feeder", "phase_a_current"), bench.get("exciter", "gen_real_power")) == (0, 0)
    bench.advance(30)
    assert bench.get("genset", "three_phase_power") == 262


@pytest.mark.parametrize("device", ["plant", "feeder", "genset", "exciter"])
def test_a_device_that_is_reset_takes_its_place_again(start, genset_file, device):
    bench = start(genset_file)
    bench.reset(device)
    bench.advance(30)
    bench.set("plant", "load_bus_fault", "abc")
    bench.advance(5)
    assert events(bench, "trip") == ["feeder: 50TP trip"]
    assert bench.get("genset", "three_phase_power") == round(bench.get("exciter", "gen_real_power")) == 60


def test_a_snapshot_holds_the_plants_inputs_and_not_what_it_drives(start, standby_file):
    bench = start(standby_file)
    bench.set("plant", {"pump_motors_kw": 70, "workshop_bus_fault": "bg", "utility": "off"})
    bench.advance(30)
    before, text = bench.get("plant", "*"), call(bench, "snapshot")["text"]
    assert "phase_a_current" not in text
    assert "pumps_amps" not in text
    bench.reset("plant")
    bench.advance(60)
    call(bench, "load_snapshot", text, "saved.yaml")
    bench.advance(30)
    assert bench.get("plant", "*") == pytest.approx(before)


def test_what_the_plant_drives_is_not_stored(relaysim_bench, genset_file, tmp_path):
    bench = relaysim_bench(config=genset_file, manual_clock=True, state_dir=tmp_path / "state")
    bench.advance(30)
    bench.stop()
    del genset_file["plant"]
    alone = relaysim_bench(config=genset_file, manual_clock=True, state_dir=tmp_path / "state")
    assert (alone.get("genset", "mains_breaker_configured"), alone.get("exciter", "gen_real_power")) == (
        "configured",
        400,
    )


@pytest.mark.long
def test_among_200_feeders_two_relays_in_series_see_a_fault_at_one_instant(relaysim_bench):
    config = plant_bench(200)
    config["plant"]["feeders"]["feeder_190"]["from"] = "bus_4"
    values_of(config, "relay_4").update(oc_50tp_pickup=30, oc_50tp_time_delay=70)
    values_of(config, "relay_190").update(oc_50tp_pickup=30)
    # On the running clock, where the solve takes real time.
    bench = relaysim_bench(config=config)
    bench.set("plant", "bus_190_fault", "ca")
    wait_for(lambda: "relay_4: 50TP dropout" in events(bench))
    listed = call(bench, "plant_events")["events"]
    assert len({each["seconds"] for each in listed if each["kind"] == "pickup"}) == 1
    assert events(bench, "trip", "open") == ["relay_190: 50TP trip", "relay_190: breaker opened"]
    assert bench.get("relay_200", "phase_a_current") == bench.get("plant", "load_200_amps") > 0


def test_the_examples_in_the_docs_run(start, tmp_path):
    bench = yaml.safe_load(blocks(ROOT / "docs/guides/plant.md", "yaml")[0])
    (tmp_path / "meter.yaml").write_text(blocks(ROOT / "docs/reference/plant.md", "yaml")[0])
    bench["ports"][0]["tcp"] = 0
    bench["ports"][0]["devices"].append({"profile": str(tmp_path / "meter.yaml"), "unit": 3})
    bench["plant"]["meters"] = {"my-meter": "mill_bus"}
    running = start(bench)
    assert running.get("my-meter", "power") == pytest.approx(1000 * running.get("plant", "motors_kw"), rel=1e-4)
