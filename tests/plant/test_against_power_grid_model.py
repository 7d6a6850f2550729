"""Random radial networks, solved here and by power-grid-model, which shares no code with relaysim."""

import functools
import math
import random

import numpy as np
import power_grid_model as pgm
import pytest

from relaysim.files.document import Document
from relaysim.plant.load_flow import Conditions, Supply
from relaysim.plant.network import build_network
from relaysim.plant.schema import PlantSpec
from relaysim.plant.solution import solve

FAULTS = ("ag", "bg", "cg", "ab", "bc", "ca", "abg", "bcg", "cag", "abc")
WINDINGS = {"d": pgm.WindingType.delta, "y": pgm.WindingType.wye, "yn": pgm.WindingType.wye_n}
GROUPS = (
    ("d", "yn", 1),
    ("d", "yn", 11),
    ("d", "yn", 5),
    ("yn", "yn", 0),
    ("yn", "d", 1),
    ("d", "d", 0),
    ("y", "d", 7),
)
# power-grid-model puts the voltage factor of IEC 60909 behind every source.
FACTOR = 1.1


def random_plant(seed):
    """Also returns by how many degrees each bus lags the first."""
    dice = random.Random(seed)
    source = {"fault_mva": dice.uniform(100, 900), "x_r": dice.uniform(3, 20), "z0_ratio": dice.uniform(0.5, 3)}
    plant = {"buses": {"b0": 13800}, "utility": {"bus": "b0", **source}, "transformers": {}, "feeders": {}, "loads": {}}
    lags = {"b0": 0}
    for index in range(1, 9):
        parent, name = dice.choice(list(plant["buses"])), f"b{index}"
        volts = plant["buses"][parent]
        ends = dict(zip(dice.sample(["from", "to"], 2), (parent, name), strict=True))
        if index == 1 or dice.random() < 0.3:
            high, low, clock = GROUPS[seed % len(GROUPS)] if index == 1 else dice.choice(GROUPS)
            plant["buses"][name] = new = dice.choice([each for each in (480, 4160, 34500) if each != volts])
            sizes = {
                "kva": dice.uniform(2000, 4000),
                "impedance_percent": dice.uniform(4, 7),
                "x_r": dice.uniform(3, 12),
            }
            plant["transformers"][f"t{index}"] = {**ends, **sizes, "connection": f"{high}{low}{clock}"}
            lags[name] = lags[parent] + 30 * clock * (1 if new < volts else -1)
        else:
            plant["buses"][name], lags[name] = volts, lags[parent]
            ohms = {key: dice.uniform(0.002, 0.02) * volts**2 / 1e6 for key in ("r_ohms", "x_ohms")}
            plant["feeders"][f"f{index}"] = {**ends, **ohms, "z0_ratio": dice.uniform(1, 4)}
        factor = dice.uniform(0.7, 1) * dice.choice([1, 1, -1])
        plant["loads"][f"l{index}"] = {"bus": name, "kw": dice.uniform(20, 200), "power_factor": factor}
    return plant, lags


def kva(load):
    return load["kw"] * complex(1, math.copysign(math.tan(math.acos(abs(load["power_factor"]))), load["power_factor"]))


def ours(plant, conditions):
    document = Document({"plant": plant}, "bench")
    steps = solve(build_network(document, document.validate(PlantSpec, ["plant"])), conditions)
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def theirs(plant, sources=(), **more):
    ids = {name: index for index, name in enumerate(plant["buses"])}
    volts, utility = plant["buses"], plant["utility"]

    def ends(each):
        return {"from_node": ids[each["from"]], "to_node": ids[each["to"]], "from_status": 1, "to_status": 1}

    def line(each):
        r, x, ratio = each["r_ohms"], each["x_ohms"], each["z0_ratio"]
        # Both models need some capacitance to give an ungrounded bus a voltage.
        shunt = {"c1": 0, "tan1": 0, "c0": 1e-9 / volts[each["to"]] ** 2 * 1e6, "tan0": 0}
        return {**ends(each), "r1": r, "x1": x, "r0": r * ratio, "x0": x * ratio, **shunt}

    def transformer(each):
        high, low, clock = next(group for group in GROUPS if "".join(map(str, group)) == each["connection"])
        u1, u2 = volts[each["from"]], volts[each["to"]]
        first, second, clock = (high, low, clock) if u1 > u2 else (low, high, -clock % 12)
        size, uk = 1000 * each["kva"], each["impedance_percent"] / 100
        losses = {"pk": size * uk * math.cos(math.atan(each["x_r"])), "i0": 0, "p0": 0}
        taps = dict.fromkeys(["tap_side", "tap_pos", "tap_min", "tap_max", "tap_nom", "tap_size"], 0)
        windings = {"winding_from": WINDINGS[first], "winding_to": WINDINGS[second], "clock": clock}
        return {**ends(each), "u1": u1, "u2": u2, "sn": size, "uk": uk, **losses, **taps, **windings}

    grid = {"bus": "b0", "sk": 1e6 * utility["fault_mva"], "rx_ratio": 1 / utility["x_r"], "u_ref": 1}
    parts = {
        "node": [{"u_rated": each} for each in volts.values()],
        "source": [grid | {"z01_ratio": utility["z0_ratio"]}, *sources],
        "line": list(map(line, plant["feeders"].values())),
        "transformer": list(map(transformer, plant["transformers"].values())),
        "shunt": [{"bus": bus, "g1": 0, "b1": 0, "g0": 0, "b0": 10 / volts[bus] ** 2} for bus in volts],
        **more,
    }
    data, number = {}, 0
    for kind, rows in parts.items():
        data[kind] = pgm.initialize_array("input", kind, len(rows))
        for index, row in enumerate(rows):
            row = dict(row, id=number)
            if bus := row.pop("bus", None):
                row |= {"fault_object" if kind == "fault" else "node": ids[bus], "status": 1}
            for key, value in row.items():
                data[kind][key][index] = value
            number += 1
    return pgm.PowerGridModel(data, system_frequency=60)


def fault(bus, kind, ohms=0):
    phases = "".join(sorted(kind.removesuffix("g")))
    shapes = {1: "single_phase_to_ground", 2: "two_phase" + "_to_ground" * ("g" in kind), 3: "three_phase"}
    return {
        "bus": bus,
        "fault_type": pgm.FaultType[shapes[len(phases)]],
        "fault_phase": pgm.FaultPhase[phases],
        "r_f": ohms,
        "x_f": 0,
    }


@functools.cache
def impedance_factor():
    """Later releases of power-grid-model also put FACTOR into a source's impedance, so this asks which it does."""
    utility = {"fault_mva": 100, "x_r": 10, "z0_ratio": 1}
    plant = {"buses": {"b0": 13800}, "utility": utility, "feeders": {}, "transformers": {}}
    result = theirs(plant, fault=[fault("b0", "abc")]).calculate_short_circuit()
    factor = FACTOR * 100e6 / (math.sqrt(3) * 13800) / result["fault"]["i_f"][0][0]
    assert factor in (pytest.approx(1), pytest.approx(FACTOR))
    return factor


def their_faults(plant, faults, sources=()):
    factor, utility = impedance_factor(), plant["utility"]
    plant = plant | {"utility": utility | {"fault_mva": utility["fault_mva"] * factor}}
    sources = [source | {"sk": source["sk"] * factor} for source in sources]
    return theirs(plant, sources, fault=faults).calculate_short_circuit()


def branches(plant, result):
    for section, kind in (("feeders", "line"), ("transformers", "transformer")):
        yield from zip(plant[section], result.get(kind, ()), strict=True)


def assert_same_faults(plant, solution, result):
    for name, row in branches(plant, result):
        # One part in 10 000 of what 1 MVA draws there is the two models' own leakage.
        floor = 100 / solution.network.bus_of(name).volts
        assert np.abs(solution.reading(name).amps) == pytest.approx(row["i_from"], rel=0.01, abs=floor), name
    for (name, rated), row in zip(plant["buses"].items(), result["node"], strict=True):
        assert np.abs(solution.reading(name).volts) == pytest.approx(row["u"], rel=0.01, abs=rated / 1000), name


@pytest.mark.parametrize("seed", range(14))
def test_the_load_flow(seed):
    plant, _ = random_plant(seed)
    conditions = Conditions(supplies={"utility": Supply(1, 60)})
    conditions.loads = {name: kva(each) / 1000 for name, each in plant["loads"].items()}
    powers = [
        {"bus": each["bus"], "type": 0, "p_specified": 1000 * each["kw"], "q_specified": 1000 * kva(each).imag}
        for each in plant["loads"].values()
    ]
    generators = []
    if seed % 2:
        plant["generators"] = {"set": {"bus": "b5", "kw": 400}}
        conditions.supplies["set"] = Supply(1, 60, base_load=0.3, reactive_power=0.1)
        generators = [{"bus": "b5", "type": 0, "p_specified": 300e3, "q_specified": 100e3}]
    solution = ours(plant, conditions)
    result = theirs(plant, sym_load=powers, sym_gen=generators).calculate_power_flow()
    for name, row in branches(plant, result):
        reading = solution.reading(name)
        expected = [row["i_from"], row["p_from"] / 1000, row["q_from"] / 1000]
        assert [reading["amps"], reading["kw"], reading["kvar"]] == pytest.approx(expected, rel=0.001, abs=0.01), name
    assert [solution.reading(bus)["volts"] for bus in plant["buses"]] == pytest.approx(result["node"]["u"], rel=0.0002)


@pytest.mark.parametrize("kind", FAULTS)
def test_a_fault_on_any_bus_fed_by_the_utility_and_a_generator(kind):
    for seed in range(14):
        plant, lags = random_plant(seed)
        bus = f"b{1 + (seed + FAULTS.index(kind)) % 8 * (seed >= 7)}"
        # The two models place the resistance of a double ground fault differently.
        ohms = 0 if seed % 3 or (len(kind) == 3 and "g" in kind) else 0.02 * plant["buses"][bus] ** 2 / 1e6
        conditions = Conditions(
            set(), {"utility": Supply(FACTOR, 60)}, dict.fromkeys(plant["loads"], 0j), {bus: kind}, ohms
        )
        sources = []
        if seed % 2:
            plant["generators"] = {"set": {"bus": "b4", "kw": 800, "reactance_percent": 12, "x_r": 20, "z0_ratio": 0.4}}
            conditions.supplies["set"] = Supply(FACTOR, 60)
            machine = {"sk": 1e6 / (0.12 * math.hypot(1, 1 / 20)), "rx_ratio": 1 / 20, "z01_ratio": 0.4}
            sources = [{"bus": "b4", "u_ref": 1, "u_ref_angle": -math.radians(lags["b4"]), **machine}]
        result = their_faults(plant, [fault(bus, kind, ohms)], sources)
        assert_same_faults(plant, ours(plant, conditions), result)


@pytest.mark.parametrize("kind", ["ag", "bc", "cag"])
def test_two_faults_at_once(kind):
    for seed in range(7):
        plant, _ = random_plant(seed)
        faults = dict.fromkeys(["b3", "b7"], kind)
        conditions = Conditions(set(), {"utility": Supply(FACTOR, 60)}, dict.fromkeys(plant["loads"], 0j), faults)
        result = their_faults(plant, [fault(bus, kind) for bus in faults])
        assert_same_faults(plant, ours(plant, conditions), result)
