"""What `check` says about a `plant:` section."""

import pytest

from relaysim.behaviours.common.plant_points import AT_ANY_PLACE
from relaysim.behaviours.device_type import wire
from relaysim.bench.config.loader import plan_bench
from relaysim.errors import InputError
from relaysim.files.document import Document
from relaysim.plant.solution import QUANTITIES
from tests.support.plants import STANDBY
from tests.support.rig import shipped

_LOADS = "  loads:\n"
# What is replaced, what replaces it, text of the line that is named, and the message.
MISTAKES = [
    (_LOADS, "    tie: {from: pump_bus, to: workshop_bus}\n" + _LOADS, "tie:", "tie makes a loop, as pump_bus and"),
    (_LOADS, "    tie: {from: grid, to: grid}\n" + _LOADS, "tie:", "it ends where it starts"),
    ("to: pump_bus", "to: pumps_bus", "to: pumps_bus", "there is no bus 'pumps_bus'; did you mean pump_bus?"),
    ("relay: pumps", "relay: pump", "relay: pump,", "no device 'pump' to be the relay of pumps; did you mean pumps?"),
    ("relay: pumps", "relay: workshop", "to: pump_bus", "workshop is already the relay of workshop"),
    ("pump_bus: 480", "pump_bus: 400", "to: pump_bus", "pumps joins essential_bus at 480 V to pump_bus at 400 V"),
    ("pump_bus: 480", "pump_bus: 480, spare: 480", "spare", "no source can reach the bus spare"),
    ("pump_bus: 480", "pump_bus: 48 A", "48 A", "cannot be converted to V"),
    ("lighting:", "pumps:", "kw: 50", "the name pumps is already used under `feeders`"),
    ("lighting:", "2nd floor:", "2nd floor", "cannot be part of a point's name"),
    ("kw: 300", "kw: 300.1, power_factor: 1", "kw: 300", "put `rated_power: 300.1` in the device's `values`"),
    ("transfer_enable: 1", "transfer_enable: 1, kw_rating_native: 250", "kw: 300", "genset has genset_kw_rating 250"),
    ("transfer_enable: 1", "transfer_enable: 1, rated_volts: 400", "kw: 300", "put `rated_volts: 480`"),
    ("phase_ct_ratio: 60", "system_frequency: 50", "to: pump_bus", "pumps has system_frequency 50, but the plant"),
    ("phase_ct_ratio: 60", "phase_a_current: 5", "phase_a_current", "phase_a_current: the plant drives this point"),
    ("phase_ct_ratio: 60", "phase_a_current: plant.pumps_amps", "phase_a_current", "the plant drives this point"),
    ("Dyn1", "Dyn2", "Dyn2", "'Dyn2' is not a vector group"),
    ("fault_mva: 250", "fault_mva: 250, xr: 3", "xr: 3", "unknown key 'xr'; did you mean x_r?"),
    ("power_factor: 0.95", "power_factor: 95", "power_factor: 95", "95 is no power factor"),
    ("kw: 50,", "kw: {signal: ramp, to: -5, seconds: 1},", "ramp", "kw: "),
    ("kw: 50,", "kw: {formula: machines_kw},", "formula", "the formula under the plant's `values`"),
    ("mains_breaker: genset", "mains_breaker: gen", "mains_breaker: gen", "there is no generator 'gen'"),
    ("from: main_bus, to: essential_bus", "to: main_bus, from: essential_bus", "mains:", "mains must lead `from`"),
    (
        "be1-851\n        unit: 3\n        values",
        "xbl-c41a\n        unit: 3\n        #",
        "relay: pumps",
        "add `plant` to its",
    ),
    (", exciter: exciter}", "}\n  meters: {exciter: grid}", "meters", "its profile is wired as the exciter of a place"),
    (_LOADS, "  meters: {exciter: nowhere}\n" + _LOADS, "meters", "the plant has no place 'nowhere'"),
    (_LOADS, "  values: {grid_fault: ax}\n" + _LOADS, "grid_fault", "grid_fault: "),
    ("name: exciter", "name: Plant", "plant:", "a device is named plant"),
]


@pytest.mark.parametrize(("old", "new", "line", "message"), MISTAKES, ids=[each[3] for each in MISTAKES])
def test_a_mistake_gives_one_error_with_its_line(tmp_path, old, new, line, message):
    text = STANDBY.read_text()
    assert text.count(old) == 1
    (tmp_path / "bench.yaml").write_text(text := text.replace(old, new))
    with pytest.raises(InputError) as caught:
        plan_bench(Document.read(tmp_path / "bench.yaml"), shipped)
    [problem] = caught.value.problems
    assert message in problem.message
    assert line in text.splitlines()[problem.place.line - 1]


@pytest.mark.parametrize(
    ("wiring", "message"),
    [
        ("meters: {volt: v}", "no quantity 'volt'; did you mean volts"),
        ("meters: {kw: v}", "v is in V, which kw is not"),
        ("meters: {volts: f}", "f has a formula"),
        ("starts_with: {v: high}", "v: "),
    ],
)
def test_a_mistake_in_a_profiles_wiring(load, wiring, message):
    points = "{v: {register: 40001, unit: V}, f: {register: 40002, formula: v}}"
    with pytest.raises(InputError, match=message):
        wire(load(f"points: {points}\nbehaviours:\n  plant: {{{wiring}}}"))


def test_the_plant_works_out_every_quantity_that_a_profile_may_name():
    assert QUANTITIES.keys() == AT_ANY_PLACE.keys()
