"""configs/plant-standby.yaml: a utility, a transformer and a standby genset."""

import math

import pytest

from tests.support.basler import BaslerMaster
from tests.support.benches import call, write
from tests.support.plants import events, values_of


def paralleled(start, config):
    bench = start(config)
    bench.set("genset", {"mode": "run", "close_when_stable": "on"})
    bench.advance(30)
    assert bench.get("genset", "gen_breaker_status") == bench.get("genset", "mains_breaker_status") == "closed"
    return bench


def test_the_first_poll_finds_the_plant_solved(relaysim_bench, standby_file):
    bench = relaysim_bench(config=standby_file, manual_clock=True)
    with BaslerMaster(bench.port, 3) as master:
        assert master.real(49726) == pytest.approx(205, abs=1)
    bench.advance(30)
    assert events(bench) == []


@pytest.mark.parametrize(
    ("device", "point", "lost", "back"), [("plant", "utility", 0, 1), ("genset", "mains_failed", 1, 0)]
)
def test_losing_the_utility_starts_the_genset_and_transfers_the_load(start, standby_file, device, point, lost, back):
    bench = start(standby_file)
    bench.set(device, point, lost)
    bench.advance(15)
    assert (bench.get("exciter", "gen_real_power"), bench.get("plant", "workshop_amps")) == (
        pytest.approx(191.8, 0.01),
        0,
    )
    switch = call(bench, "plant")["sources"][0]["breaker"]
    assert (switch["closed"], switch["device"], switch["close"]) == (False, device, {point: back})
    bench.set(device, point, back)
    bench.advance(15)
    assert events(bench, "open", "close") == [
        "plant: utility lost",
        "genset: mains breaker opened",
        "genset: generator breaker closed",
        "plant: utility restored",
        "genset: generator breaker opened",
        "genset: mains breaker closed",
    ]
    assert bench.get("exciter", "gen_real_power") == 0


@pytest.mark.parametrize("off", [False, "false", "Off", 0])
def test_the_utility_is_switched_off_by_any_word_for_it(start, standby_file, off):
    bench = start(standby_file)
    bench.set("plant", "utility", off)
    assert bench.get("plant", "main_bus_volts") == 0


def test_in_parallel_the_genset_gives_its_base_load_and_the_exciter_sets_the_vars(start, standby_file):
    bench = paralleled(start, standby_file)
    bench.set("plant", {"genset_base_load": 250, "utility_frequency": 59.9})
    bench.set("exciter", "operating_mode_select", "pf")
    bench.advance(20)
    assert (bench.get("genset", "three_phase_power"), bench.get("genset", "gen_power_factor")) == (
        250,
        pytest.approx(0.9, 0.001),
    )
    assert bench.get("plant", "mains_kw") == pytest.approx(191.9 - 250, abs=0.2)
    assert bench.get("genset", "gen_frequency") == pytest.approx(bench.get("exciter", "gen_frequency"), abs=0.02)
    assert bench.get("exciter", "gen_frequency") == 59.9


@pytest.mark.parametrize("mode", ["avr", "fcr", "pf", "var"])
@pytest.mark.parametrize("utility", ["on", pytest.param("off", marks=pytest.mark.long)])
def test_the_plant_comes_to_rest_in_every_mode_of_the_exciter(start, standby_file, mode, utility):
    bench = paralleled(start, standby_file)
    if utility == "off":
        bench.set("genset", "mains_breaker_open_command", 1)
    bench.advance(10)
    bench.set(
        "exciter", *(("control_mode_status", mode) if mode in ("avr", "fcr") else ("operating_mode_select", mode))
    )
    bench.set("plant", "lighting_kw", 70)
    bench.advance(60)
    plant = bench._commands.bench.plant
    solution = plant.solution
    bench.advance(60)
    assert plant.solution is solution


def test_a_ground_fault_shows_through_the_delta_winding_in_two_phases(start, standby_file):
    bench = start(standby_file)
    bench.set("plant", {"machines_kw": 0, "lighting_kw": 0, "pump_motors_kw": 0, "main_bus_fault": "ag"})
    source, transformer = (z / math.hypot(1, x_r) * complex(1, x_r) for z, x_r in ((1 / 250, 10), (0.0575 / 1.5, 6)))
    per_unit = 3 / abs(2 * source + 3 * transformer)
    amps = per_unit / math.sqrt(3) * 1e6 / math.sqrt(3) / 13800
    currents = [bench.get("incomer", f"phase_{phase}_current") for phase in "abc"]
    assert currents == pytest.approx([amps, 0, amps], rel=0.001, abs=0.01)
    assert bench.get("incomer", "residual_current") < 0.5


@pytest.mark.parametrize(
    ("bus", "relay"), [("pump_bus", "pumps"), ("workshop_bus", "workshop"), ("primary", "incomer")]
)
@pytest.mark.parametrize("kind", ["ag", "abc"])
def test_only_the_nearest_relay_trips(start, standby_file, bus, relay, kind):
    bench = start(standby_file)
    bench.set("plant", f"{bus}_fault", kind)
    bench.advance(2.5)
    assert events(bench, "open") == [f"{relay}: breaker opened"]


def test_a_users_profile_meters_any_place_in_its_own_units(start, standby_file, tmp_path):
    profile = """
        points:
          volts: {register: 40001, access: r, scale: 0.001, unit: kV}
          watts: {register: 40002, type: int32, access: r, unit: W}
          vars: {register: 40004, type: float, access: r, unit: kVAr}
          doubled: {register: 40006, type: float, formula: vars * 2}
        behaviours:
          plant:
            meters: {volts: volts, kw: watts, kvar: vars}
        """
    places = {
        "utility": (13.776, 601.35),
        "t1": (13.776, 601.35),
        "main_bus": (0.471, 598.14),
        "mains": (0.471, 191.89),
    }
    places |= {"machines": (0.461, 400), "genset": (0, 0)}
    path = str(write(tmp_path / "meter.yaml", profile))
    for unit, place in enumerate(places, 10):
        standby_file["ports"][0]["devices"].append({"name": f"at-{place}", "profile": path, "unit": unit})
    standby_file["plant"]["meters"] = {f"at-{place}": place for place in places}
    bench = start(standby_file)
    for place, (kilovolts, kw) in places.items():
        assert [bench.get(f"at-{place}", point) for point in ("volts", "watts")] == pytest.approx(
            [kilovolts, 1000 * kw]
        )
    assert bench.get("at-machines", "doubled") == pytest.approx(2 * 400 * math.tan(math.acos(0.85)), rel=1e-4)


def test_a_plant_at_50_hertz_and_400_volts(start, standby_file):
    plant = standby_file["plant"]
    plant["frequency"] = 50
    plant["buses"] = {name: 400 if volts == "480" else "11 kV" for name, volts in plant["buses"].items()}
    for relay in ("incomer", "workshop", "pumps"):
        values_of(standby_file, relay)["system_frequency"] = 50
    values_of(standby_file, "genset").update(rated_frequency=50, rated_volts=400, rated_engine_rpm=1500)
    values_of(standby_file, "exciter").update(gen_rated_frequency=50, gen_rated_voltage=400)
    bench = start(standby_file)
    bench.set("plant", "utility", "off")
    bench.advance(20)
    assert [bench.get("plant", f"essential_bus_{each}") for each in ("volts", "frequency")] == [400, 50]


def test_every_click_of_the_diagram_works_its_breaker(start, standby_file):
    bench = paralleled(start, standby_file)

    def breakers():
        diagram = call(bench, "plant")
        return {each["name"]: each["breaker"] for each in diagram["branches"] + diagram["sources"] if each["breaker"]}

    assert list(breakers()) == ["incomer", "workshop", "mains", "pumps", "utility", "genset"]
    for name in ("genset", "incomer", "workshop", "mains", "pumps", "utility"):
        for action in ("open", "close") if name != "genset" else ["open"]:
            bench.set(breakers()[name]["device"], breakers()[name][action])
            bench.advance(1)
            assert breakers()[name]["closed"] == (action == "close"), name
