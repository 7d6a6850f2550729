"""The DECS-250's protection functions, and its machine off the bus."""

import math

import pytest
from pytest import approx

from relaysim import Bench
from tests.devices.decs_250.exciter import DECS, LATCHED_1, RESET, STATUS_1, STATUS_2
from tests.support.benches import write
from tests.support.daemons import ROOT
from tests.support.masters import Master
from tests.support.walkthroughs import blocks

# The bits of 47297 that are protection, from page 28-41.
FIELD_VOLTS, FIELD_AMPS, UNDERVOLTAGE, OVERVOLTAGE, UNDERFREQUENCY, SENSING, BELOW_10_HZ = 1, 2, 4, 8, 16, 256, 4096
PROTECTION = 0x111F
FUNCTIONS = (
    *("undervoltage", "overvoltage", "underfrequency", "overfrequency", "reverse_power", "loss_of_excitation"),
    *("field_overvoltage", "field_overcurrent", "loss_of_pmg", "volts_per_hertz", "loss_of_sensing_detection"),
)


@pytest.fixture(scope="module")
def shared():
    with Bench(DECS, manual_clock=True, response_delay=0) as bench, Master(bench.port) as master:
        yield bench, master


@pytest.fixture
def bench(shared):
    shared[0].reset(DECS)
    return shared[0]


@pytest.fixture
def flags(shared):
    return lambda register=STATUS_1: shared[1].read(register)[0] & PROTECTION


def trips(bench):
    return {name for name in FUNCTIONS if bench.get(DECS, name.removesuffix("_detection") + "_trip")}


@pytest.mark.parametrize(
    ("function", "harmless", "harmful", "delay", "bit"),
    [
        ("undervoltage", {"gen_voltage_ab": 433}, {"gen_voltage_ab": 431}, 5, UNDERVOLTAGE),
        ("overvoltage", {"gen_voltage_avg_ll": 527}, {"gen_voltage_avg_ll": 529}, 2, OVERVOLTAGE),
        ("underfrequency", {"bus_frequency": 57.1}, {"bus_frequency": 56.9}, 2, UNDERFREQUENCY),
        ("underfrequency", {"bus_frequency": 50, "gen_voltage_avg_ll": 239}, {"gen_voltage_avg_ll": 241}, 2, 16),
        ("overfrequency", {"bus_frequency": 62.9}, {"bus_frequency": 63.1}, 2, 0),
        ("field_overvoltage", {"field_voltage": 70}, {"field_voltage": 71}, 5, FIELD_VOLTS),
        ("field_overcurrent", {"field_current": 5.5}, {"field_current": 5.6}, 10, FIELD_AMPS),
        ("field_overcurrent", {"field_overcurrent_secondary_pickup": 3}, {"field_overcurrent_group": 1}, 10, 2),
        ("loss_of_excitation", {"gen_reactive_power": -224}, {"gen_reactive_power": -226}, 2, 0),
        ("loss_of_pmg", {"pmg_voltage": 10}, {"pmg_voltage": 9}, 2, 0),
        ("loss_of_pmg", {"loss_of_pmg_phases": 3, "pmg_voltage": 50}, {"pmg_voltage": 49}, 2, 0),
        ("loss_of_pmg", {"loss_of_pmg_phases": 3, "pmg_imbalance": 20}, {"pmg_imbalance": 21}, 2, 0),
        ("volts_per_hertz", {"bus_frequency": 55}, {"bus_frequency": 54}, 5, 0),
        ("loss_of_sensing_detection", {"gen_voltage_??": 241}, {"gen_voltage_??": 239}, 2, SENSING),
        # By phasors, line voltages of 480, 480 and 330 have 21.1 % of negative sequence, and with 350 18.4 %.
        ("loss_of_sensing_detection", {"gen_voltage_ab": 350}, {"gen_voltage_ab": 330}, 2, SENSING),
        ("loss_of_sensing_detection", {"gen_voltage_ab": 0, "47543": 0}, {"gen_voltage_ca": 239}, 2, SENSING),
        ("loss_of_sensing_detection", {"gen_voltage_ab": 0, "47259": 1510}, {"47259": 1500}, 2, SENSING),
    ],
)
def test_a_function_trips_after_its_delay_only_while_it_is_on(bench, flags, function, harmless, harmful, delay, bit):
    bench.set(DECS, {f"{function}_enable": 1, **harmless})
    bench.advance(100)
    assert trips(bench) == set()
    bench.set(DECS, harmful)
    bench.advance(delay - 0.01)
    assert (trips(bench), flags()) == (set(), 0)
    bench.advance(0.02)
    assert (trips(bench), flags(), flags(STATUS_2) & 1) == ({function}, bit, function == "loss_of_excitation")
    bench.set(DECS, f"{function}_enable", 0)
    assert (trips(bench), flags(), flags(LATCHED_1)) == (set(), 0, bit)
    bench.set(DECS, str(RESET), 1)
    assert flags(LATCHED_1) == 0


def test_with_every_function_on_the_healthy_machine_trips_none(bench):
    bench.set(DECS, {f"{name}_enable": 1 for name in FUNCTIONS})
    bench.advance(600)
    assert trips(bench) == set()


def test_reverse_power_trips_on_a_motoring_machine(bench):
    bench.set(DECS, {"reverse_power_enable": 1, "real_power": -49})
    bench.advance(30)
    assert (trips(bench), bench.get(DECS, "gen_real_power")) == (set(), approx(-49))
    bench.set(DECS, "real_power", -51)
    bench.advance(6)
    assert trips(bench) == {"reverse_power"}


@pytest.mark.parametrize(("multiple", "seconds"), [(1.3, 59.0), (1.5, 32.9), (2, 14.1), (2.5, 6.95), (4, 6.95)])
def test_the_inverse_field_overcurrent_follows_its_curve_and_resets(bench, flags, multiple, seconds):
    settings = {"enable": 1, "timing": "inverse", "pickup": 4, "dial": 2}
    bench.set(DECS, {f"field_overcurrent_{key}": value for key, value in settings.items()})
    bench.set(DECS, "field_current", 4 * multiple)
    bench.advance(2 * seconds * 0.995)
    assert flags() == 0
    bench.advance(2 * seconds * 0.01)
    assert flags() == FIELD_AMPS
    bench.set(DECS, "field_current", 3.9)
    assert flags() == FIELD_AMPS
    bench.set(DECS, "field_current", 2)
    bench.advance(0.36 * 2 / (1 - 0.5**2) / 2)
    assert (flags(), bench.get(DECS, "field_overcurrent_progress")) == (0, approx(50, abs=0.01))


@pytest.mark.parametrize(("transfer", "mode"), [(0, "avr"), (1, "fcr"), (3, "fcr")])
def test_loss_of_sensing_transfers_to_fcr_if_enabled(bench, transfer, mode):
    bench.set(DECS, {"47580": 1, "47581": transfer, "gen_voltage_*": 0})
    bench.advance(2)
    assert bench.get(DECS, "control_mode_status") == mode


@pytest.mark.parametrize("cause", [{"speed_percent": 16}, {"residual_voltage_low": 1}])
def test_below_10_hz_clears_by_itself(bench, flags, cause):
    bench.set(DECS, {"47580": 1, "unit_mode_status": "stop"})
    bench.advance(10)
    assert flags() == 0
    bench.set(DECS, cause)
    assert (flags(), flags(LATCHED_1)) == (BELOW_10_HZ, BELOW_10_HZ)
    bench.set(DECS, {"speed_percent": 100, "unit_mode_status": "start"})
    bench.advance(10)
    assert flags(LATCHED_1) == 0


def test_off_the_bus_the_regulator_holds_its_voltage_on_the_machines_own_load(bench):
    bench.set(DECS, {"paralleled": 0, "own_load_kw": 400, "own_load_kvar": 200, "speed_percent": 95})
    bench.set(DECS, "avr_setpoint", 102)
    bench.advance(10)
    meters = ("gen_voltage_avg_ll", "gen_real_power", "gen_reactive_power", "gen_frequency", "field_current")
    field = 2 * 1.02 * math.hypot(1 + 1.6 * 200 / 625, 1.6 * 400 / 625) / 0.95
    expected = [480 * 1.02, 400 * 1.02**2, 200 * 1.02**2, 57, field]
    assert [bench.get(DECS, name) for name in meters] == approx(expected, rel=1e-4)


def test_the_documented_wiring_lets_a_master_change_the_settings(tmp_path):
    write(
        tmp_path / "from-manual.yaml",
        """
        extends: decs-250
        points:
          uv_mode: {register: 49001, type: uint32}
          uv_pickup: {register: 49003, type: float}
          uv_time_delay: {register: 49005, type: float, unit: ms}
          uv_trip: {register: 49007, access: r}
        """,
    )
    wiring = blocks(ROOT / "docs/devices/decs-250.md", "yaml", "### Wiring")[0]
    with Bench(write(tmp_path / "mine.yaml", wiring), manual_clock=True) as bench, Master(bench.port) as master:
        master.write(49001, [1, 0, 0, 0x43FA, 0, 0x43FA])  # on, 500 V, 500 ms
        bench.advance(0.4)
        assert master.read(49007) == [0]
        bench.advance(0.2)
        assert (master.read(49007), master.read(STATUS_1)) == ([1], [UNDERVOLTAGE])


def test_a_profile_that_removes_a_setting_of_the_protection_still_opens(tmp_path):
    profile = write(
        tmp_path / "mine.yaml",
        "{extends: decs-250, remove: [loss_of_sensing_detection_enable, loss_of_sensing_transfer_to_fcr_enable]}",
    )
    with Bench(profile, manual_clock=True, values={"overvoltage_enable": 1, "overvoltage_pickup": 400}) as bench:
        bench.advance(2)
        assert bench.get("mine", "protection_status_flags_1") == OVERVOLTAGE
