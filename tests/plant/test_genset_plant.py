"""configs/plant.yaml: a genset, its exciter and two relays in series."""

import math

import pytest

from tests.support.basler import BaslerMaster
from tests.support.benches import call
from tests.support.plants import events, values_of

FAULTS = ("ag", "bg", "cg", "ab", "bc", "ca", "abg", "bcg", "cag", "abc")
ELEMENTS_OFF = {"oc_50tp_pickup": 0, "oc_51p_pickup": 0, "oc_51n_pickup": 0}


def positions(bench):
    return [bench.get(relay, "breaker_status") for relay in ("main", "feeder")]


def assert_all_agree(bench):
    for on_genset, on_exciter, in_plant, step in (
        ("phase_ab_voltage", "gen_voltage_ab", None, 0.5),
        ("gen_average_volts", "gen_voltage_avg_ll", "gen_bus_volts", 0.5),
        ("phase_b_current", "gen_current_ib", None, 0.5),
        ("gen_kw_total", "gen_real_power", "main_kw", 0.5),
        ("gen_kvar", "gen_reactive_power", "main_kvar", 0.1),
        ("gen_frequency", "gen_frequency", "gen_bus_frequency", 0.01),
    ):
        expected = pytest.approx(bench.get("exciter", on_exciter), abs=step)
        assert bench.get("genset", on_genset) == expected
        assert in_plant is None or bench.get("plant", in_plant) == expected
    assert bench.get("main", "phase_b_current") == pytest.approx(bench.get("exciter", "gen_current_ib"), abs=0.1)


def test_the_genset_is_on_load_and_all_devices_agree(start, genset_file):
    bench = start(genset_file)
    assert_all_agree(bench)
    amps = 200 / 0.85 * 1000 / math.sqrt(3) / bench.get("plant", "load_bus_volts")
    with BaslerMaster(bench.port, 2) as master:
        assert master.real(49726) == pytest.approx(amps, rel=0.001)
    assert (bench.get("genset", "three_phase_power"), bench.get("genset", "frequency")) == (262, 60)
    assert bench.get("feeder", "residual_current") == bench.get("feeder", "neg_seq_current") == 0


def test_a_stopped_genset_leaves_everything_dead(start, genset_file):
    bench = start(genset_file)
    bench.set("genset", "mode", "off")
    bench.advance(20)
    meters = ("gen_real_power", "gen_voltage_ab", "gen_frequency", "gen_current_ib", "field_current")
    assert [bench.get("exciter", point) for point in meters] == [0] * 5
    assert bench.get("feeder", "phase_a_current") == bench.get("plant", "load_bus_volts") == 0


def test_a_master_that_opens_a_breaker_deadens_what_lies_behind_it(start, genset_file):
    bench = start(genset_file)
    with BaslerMaster(bench.port, 2) as master:
        master.write_one(40135, ord("T"))
        master.write_one(40136, ord("T"))
        bench.advance(0)
        master.unit = 1
        assert master.real(49726) == pytest.approx(60 / 0.95 * 1000 / math.sqrt(3) / 480, rel=0.002)
    assert (bench.get("plant", "load_bus_volts"), bench.get("genset", "three_phase_power")) == (0, 60)
    assert events(bench)[-2:] == ["feeder: breaker opened", "plant: load_bus dead"]


def test_the_exciter_moves_the_voltage_and_the_loads_keep_their_power(start, genset_file):
    bench = start(genset_file)
    bench.set("exciter", "avr_setpoint", 105)
    bench.advance(10)
    assert (bench.get("genset", "phase_ab_voltage"), bench.get("genset", "three_phase_power")) == (504, 262)
    assert_all_agree(bench)
    bench.set("exciter", "unit_mode_status", "stop")
    bench.advance(10)
    assert bench.get("plant", "load_bus_volts") == bench.get("genset", "phase_ab_voltage") == 0


def test_without_an_exciter_the_controller_holds_the_voltage(start, genset_file):
    del genset_file["plant"]["generators"]["genset"]["exciter"]
    bench = start(genset_file)
    assert (bench.get("plant", "gen_bus_volts"), bench.get("genset", "three_phase_power")) == (480, 262)
    assert bench.get("exciter", "gen_real_power") == 400


def test_an_overload_slows_the_engine_and_all_see_the_frequency(start, genset_file):
    bench = start(genset_file)
    bench.set("plant", {"lighting_kw": 420, "lighting_power_factor": 1, "pumps_power_factor": 1})
    bench.advance(10)
    assert 50 < bench.get("plant", "load_bus_frequency") < 59
    assert_all_agree(bench)


@pytest.mark.parametrize("kind", FAULTS)
def test_the_feeder_clears_any_fault_and_the_main_relay_backs_it_up(start, genset_file, kind):
    bench = start(genset_file)
    bench.set("plant", "load_bus_fault", kind)
    assert_all_agree(bench)
    for relay in ("main", "feeder"):
        assert [bench.get(relay, f"phase_{phase}_current") > 2000 for phase in "abc"] == [p in kind for p in "abc"]
        assert (bench.get(relay, "residual_current") > 2000) == ("g" in kind)
    bench.advance(20)
    assert positions(bench) == ["closed", "open"]
    bench.set("feeder", {**ELEMENTS_OFF, "operate_breaker_switch_101": "close"})
    bench.advance(20)
    assert positions(bench) == ["open", "closed"]
    assert bench.get("genset", "gen_breaker_status") == "closed"


def test_the_events_of_a_fault_come_in_order_with_their_times(start, genset_file):
    bench = start(genset_file)
    seen = call(bench, "plant_events")["events"][-1]["id"]
    bench.set("plant", "load_bus_fault", "abc")
    bench.advance(1)
    listed = [e for e in call(bench, "plant_events", seen)["events"] if e["source"] != "genset"]
    assert [(e["seconds"], e["source"], e["kind"], e["text"]) for e in listed] == [
        (30, "plant", "fault", "abc fault on load_bus"),
        (30, "main", "pickup", "51P pickup"),
        (30, "feeder", "pickup", "50TP pickup"),
        (30, "feeder", "pickup", "51P pickup"),
        (30.05, "feeder", "trip", "50TP trip"),
        (30.1, "feeder", "open", "breaker opened"),
        (30.1, "feeder", "dropout", "50TP dropout"),
        (30.1, "feeder", "dropout", "51P dropout"),
        (30.1, "plant", "dead", "load_bus dead"),
        (30.1, "main", "dropout", "51P dropout"),
    ]
    assert listed[-1]["time"] - listed[0]["time"] == pytest.approx(0.1, abs=0.002)
    bench.set("genset", "engine_oil_pressure", 1)
    bench.advance(20)
    assert [each for each in events(bench, "alarm") if "Alarm" in each] == ["genset: Alarm: low oil pressure"]


def test_the_event_list_is_bounded(start, genset_file):
    genset_file["plant"]["values"] = {
        "load_bus_fault": {"signal": "steps", "values": ["ag", "none"], "seconds": 0.1, "repeat": True}
    }
    values_of(genset_file, "genset")["mode"] = "off"
    bench = start(genset_file)
    bench.advance(90)
    numbers = [each["id"] for each in call(bench, "plant_events")["events"]]
    assert numbers[0] > 1
    assert numbers == list(range(numbers[0], numbers[0] + 1000))


def test_a_recloser_tries_a_fault_that_stays_and_locks_out(start, genset_file):
    values_of(genset_file, "feeder").update(logic_mode_79=1, reclose_79_first_delay=500)
    bench = start(genset_file)
    bench.advance(60)
    bench.set("plant", "load_bus_fault", "bc")
    bench.advance(30)
    moves = [each.split()[-1] for each in events(bench, "open", "close") if each.startswith("feeder")]
    assert (moves, bench.get("feeder", "recloser_state")) == (["opened", "closed", "opened"], "lockout")


def test_a_load_follows_a_signal_or_a_formula_and_a_device_follows_the_plant(start, genset_file):
    plant = genset_file["plant"]
    plant["loads"]["pumps"]["kw"] = {"signal": "ramp", "from": 0, "to": 100, "seconds": 20}
    plant["values"] = {"lighting_kw": "pumps_kw / 2 + genset.fuel_level * 0"}
    genset_file["ports"][0]["devices"].append(
        {"name": "plc", "profile": "xbl-c41a", "unit": 9, "values": {"40001": "plant.main_kw"}}
    )
    bench = start(genset_file)
    assert bench.get("plc", 40001) == bench.get("genset", "three_phase_power") == 151


def test_set_takes_a_point_from_the_plant_until_it_is_released(start, genset_file):
    bench = start(genset_file)
    bench.set("feeder", "phase_a_current", 11)
    bench.set("exciter", "gen_real_power", 12)
    bench.set("plant", "pumps_kw", 100)
    assert (bench.get("feeder", "phase_a_current"), bench.get("exciter", "gen_real_power")) == (11, 12)
    assert [each["held"] for each in bench.status()["devices"]] == [[], ["phase_a_current"], [], ["gen_real_power"], []]
    bench.release()
    assert bench.get("feeder", "phase_a_current") == bench.get("feeder", "phase_b_current")
    assert_all_agree(bench)


def test_two_generators_share_the_load_by_their_ratings(start, genset_file):
    second = {"name": "second", "profile": "dgc-2020", "unit": 9, "values": {"close_when_stable": "on"}}
    genset_file["ports"][0]["devices"].append(second)
    genset_file["plant"]["generators"]["second"] = {"bus": "main_bus", "kw": 300}
    bench = start(genset_file)
    bench.set("second", "mode", "run")
    bench.advance(30)
    for point in ("gen_kw_total", "gen_kvar"):
        assert bench.get("second", point) == pytest.approx(bench.get("genset", point) * 300 / 500, rel=0.02)
    bench.set("genset", "mode", "off")
    bench.advance(10)
    assert (bench.get("second", "three_phase_power"), bench.get("plant", "main_bus_volts")) == (262, 480)
