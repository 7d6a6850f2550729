"""The DGC-2020 starts, carries load, counts and shuts down: on the wire, timed on the manual clock."""

import math

import pytest

from relaysim.behaviours.device_type import wire
from relaysim.device.device import DeviceLine
from relaysim.profile.loading.loader import load_profile
from tests.support.genset import (
    ALARM,
    AUTO,
    CLOSE,
    COOLING,
    CRANKING,
    DEVICE,
    OFF,
    OPEN,
    PRESTART,
    READY,
    RESTING,
    RUN,
    RUNNING,
    START,
    STOP,
    Genset,
    running_genset,
)
from tests.support.rig import CountingClock


@pytest.fixture
def genset():
    with running_genset() as genset:
        yield genset


@pytest.mark.parametrize(
    ("start", "stop"),
    [
        ((40020, [1]), (40020, [0])),
        ((START, [1, 0]), (STOP, [1, 0])),
        ((45754, [1, 0]), (45754, [0, 0])),
        ((40373, [0b00100]), (40373, [0b01000])),
        ((40020, [1]), (STOP, [1, 0])),
        ((START, [1, 0]), (40020, [0])),
    ],
)
def test_remote_start_and_stop(genset: Genset, start: tuple[int, list[int]], stop: tuple[int, list[int]]) -> None:
    genset.write(*start)
    assert genset.state() == CRANKING
    assert genset.state(after=10) == RUNNING
    assert (genset.dp(40094), genset.word(40133), genset.word(40373)) == ([1800], 600, 0b10100)
    genset.write(*stop)
    assert genset.state(after=59.9) == COOLING
    assert genset.state(after=0.2) == READY
    genset.wait(6)
    assert (genset.dp(40094), genset.word(40086), genset.long(44950), genset.long(44952)) == ([0], 0, 0, 0)


def test_modes(genset: Genset) -> None:
    genset.command(RUN)
    genset.command(STOP)
    assert genset.state(after=10) == RUNNING
    assert (genset.read(43508, 6), genset.word(40373), genset.word(40504)) == ([0, 0, 1, 0, 0, 0], 0b1, 0b100001)
    genset.write_one(40373, 0b11)
    assert genset.state() == READY
    assert (genset.read(43508, 6), genset.word(40373), genset.word(40504)) == ([1, 0, 0, 0, 0, 0], 0b10, 0b100010)


def test_remote_start_in_off_is_dropped(genset: Genset) -> None:
    genset.command(OFF)
    genset.write_one(40020, 1)
    genset.command(AUTO)
    assert genset.state(after=10) == READY
    genset.write_one(40020, 1)
    assert genset.state() == CRANKING


def test_transfer_switch_contact_starts_it_in_auto(genset: Genset) -> None:
    genset.set("input_contacts_states.ats", 1)
    assert (genset.state(after=10), genset.word(40508)) == (RUNNING, 0b10)


def test_bench_file_values_can_start_it() -> None:
    with running_genset(values={"mode": "run", "fuel_level": 40}) as genset:
        assert (genset.state(after=10), genset.word(40088)) == (RUNNING, 40)


def test_cool_down_counts_down_and_a_new_start_ends_it(genset: Genset) -> None:
    genset.write_one(40029, 5)
    genset.start(load=100)
    genset.command(STOP)
    assert (genset.word(40078), genset.long(42050), genset.dp(40127)) == (5, 0, [0])
    genset.wait(150)
    assert genset.word(40078) == 3
    genset.command(START)
    assert (genset.state(after=300), genset.word(40078), genset.long(44872)) == (RUNNING, 0, 413)


def test_off_cools_down_when_set_to(genset: Genset) -> None:
    genset.write(43652, [1, 0])
    genset.start()
    genset.command(OFF)
    assert genset.state(after=59) == COOLING
    assert genset.state(after=2) == READY


def test_start_while_running_down_catches_the_engine(genset: Genset) -> None:
    genset.write_one(40029, 0)
    genset.start()
    genset.command(STOP)
    assert genset.state(after=1) == READY
    genset.command(START)
    assert (genset.state(after=30), genset.dp(40094)) == (RUNNING, [1800])


def test_cycle_cranking_ends_in_overcrank(genset: Genset) -> None:
    genset.set("fails_to_start", "on")
    genset.write(40072, [1, 2, 7, 10, 10, 4])
    genset.write(43690, [6, 0])
    genset.command(START)
    for state, duration in [(PRESTART, 4), (CRANKING, 7), (RESTING, 6), (CRANKING, 7)]:
        assert genset.state(after=0.125) == state
        assert genset.word(40298) >> 8 & 1 == (state == CRANKING)
        assert genset.state(after=duration - 0.25) == state
        genset.wait(0.125)
    assert (genset.state(), genset.word(40082)) == (ALARM, 1 << 5)
    # The manual's example of a bit map: overcrank and the global alarm.
    assert genset.read(44812, 2) == [0x0000, 0x0202]

    genset.set("fails_to_start", "off")
    assert genset.state(after=60) == ALARM
    genset.command(OFF)
    genset.command(AUTO)
    assert (genset.state(), genset.long(44812)) == (READY, 0)
    genset.command(START)
    assert genset.state(after=10) == RUNNING


def test_continuous_cranking_drags_the_battery_and_ends_in_overcrank(genset: Genset) -> None:
    genset.set("fails_to_start", "on")
    genset.write(40072, [0, 3, 5, 20])
    genset.command(START)
    assert (genset.state(after=19.9), genset.word(40087), genset.long(44952)) == (CRANKING, 102, 0)
    assert genset.state(after=0.2) == ALARM


@pytest.mark.parametrize(("register", "rest"), [(40019, []), (45752, [0])])
def test_emergency_stop_holds_until_released_and_reset(genset: Genset, register: int, rest: list[int]) -> None:
    genset.start(load=100)
    genset.write(register, [1, *rest])
    assert (genset.state(), genset.word(40082), genset.long(44812)) == (ALARM, 1 << 3, 1 << 24 | 1 << 17)
    assert (genset.long(42050), genset.long(45752)) == (0, 1)
    genset.command(OFF)
    genset.command(RUN)
    assert (genset.state(after=10), genset.dp(40094)) == (ALARM, [0])
    genset.write(register, [0, *rest])
    assert genset.state() == ALARM
    genset.command(OFF)
    assert (genset.state(), genset.word(40082)) == (READY, 0)


def test_metering_agrees_with_the_load(genset: Genset) -> None:
    genset.start(load=240)
    assert genset.dp(40094, 8) == [1800, 80, 480, 480, 480, 277, 277, 277]
    assert genset.read(40110, 3) == [round(300_000 / (math.sqrt(3) * 480))] * 3
    assert genset.dp(40113, 8) == [100, 100, 100, 300, 80, 80, 80, 240]
    assert genset.read(40132, 2) == [80, 600]
    assert (genset.word(40424), genset.long(45018), genset.long(45014)) == (14400, 14400, 80)
    genset.wait(3600)
    assert genset.read(40085, 4) == [191, 60, 141, 82]
    assert (genset.long(44950), genset.long(44952)) == (0, 0)


def test_metering_follows_ratings_and_connection(genset: Genset) -> None:
    genset.start(load=24)
    genset.set("rated_frequency", 50)
    genset.set("load_power_factor", 1)
    genset.write_one(40026, 1500)
    genset.write(43500, [240, 0])
    genset.write_one(40023, 2)
    assert genset.state(after=5) == RUNNING
    assert (genset.dp(40094, 8), genset.word(40133)) == ([1500, 8, 240, 0, 0, 120, 120, 0], 500)
    assert genset.read(40110, 3) == [100, 100, 0]


def test_held_power_carries_through_to_the_rest(genset: Genset) -> None:
    genset.start(load=240)
    genset.set("three_phase_power", 120)
    assert (genset.dp(40119), genset.dp(40096), genset.word(40110)) == ([150], [40], 180)
    genset.bench.release(DEVICE, "three_phase_power")
    assert genset.dp(40119) == [300]


def test_generator_breaker_closes_only_on_a_running_set_at_speed(genset: Genset) -> None:
    genset.command(CLOSE)
    genset.command(START)
    assert (genset.state(after=3), genset.long(42050)) == (RUNNING, 0)
    genset.command(CLOSE)
    assert genset.breakers(after=10) == [0, 1]
    genset.command(CLOSE)
    genset.wait(0.1)
    assert (genset.long(42050), genset.dp(40127), genset.long(44832) >> 23 & 1) == (1, [150], 1)
    genset.command(OPEN)
    assert (genset.long(42050), genset.dp(40127)) == (0, [0])


def test_close_command_at_rest_is_not_remembered(genset: Genset) -> None:
    genset.command(CLOSE)
    genset.start()
    assert genset.long(42050) == 0


def test_mains_breaker_takes_its_close_time(genset: Genset) -> None:
    genset.write(42020, [500, 0])
    genset.command(43768)
    genset.command(43770)
    genset.wait(0.49)
    assert (genset.long(42052), genset.long(44832) >> 21 & 3) == (0, 0b10)
    genset.wait(0.02)
    assert (genset.long(42052), genset.long(44832) >> 21 & 3) == (1, 0b01)


def test_run_time_and_energy_carry_in_base_10000(genset: Genset) -> None:
    genset.start(load=240)
    genset.write(40090, [0, 9999])
    genset.write(40129, [0, 9999, 9999])
    genset.write(40134, [0, 0, 9900])
    genset.wait(59)
    assert genset.read(40090, 2) == [0, 9999]
    genset.wait(1)
    assert (genset.read(40090, 2), genset.read(44836, 4)) == ([1, 0], [166, 0, 40, 0])
    assert (genset.read(40129, 3), genset.long(44848)) == ([1, 0, 3], 100_000_003)
    assert (genset.read(40134, 3), genset.long(44850)) == ([0, 1, 140], 10140)


def test_session_counts_loaded_and_unloaded_time_and_stops_with_the_engine(genset: Genset) -> None:
    genset.start(load=120)
    genset.wait(3900)
    genset.command(OPEN)
    genset.wait(600)
    genset.command(OFF)
    genset.wait(7200)
    assert genset.read(44858, 14)[::2] == [1, 15, 1, 5, 0, 10, 130]


def test_maintenance_falls_due_and_is_reset(genset: Genset) -> None:
    genset.write(44834, [1, 0])
    genset.start()
    genset.wait(3500)
    assert (genset.word(40083), genset.word(40089)) == (0, 1)
    genset.wait(100)
    assert (genset.word(40083), genset.word(40089), genset.long(44814)) == (1 << 6, 0, 1 << 24 | 1 << 4)
    genset.write_one(40137, 0b100011)
    assert (genset.word(40083), genset.word(40089), genset.long(44834), genset.word(40137)) == (0, 500, 500, 0b11)


def test_low_oil_warns_and_then_shuts_down(genset: Genset) -> None:
    genset.start()
    genset.set("engine_oil_pressure", 20)
    assert (genset.state(), genset.read(40082, 3), genset.long(44814)) == (RUNNING, [0, 0, 1], 1 << 30 | 1 << 4)
    genset.set("engine_oil_pressure", 10)
    assert genset.state(after=1.9) == RUNNING
    assert (genset.state(after=0.2), genset.read(40082, 3)) == (ALARM, [1 << 7, 0, 1])
    assert genset.long(44812) == 1 << 29 | 1 << 17
    genset.command(OFF)
    assert (genset.state(), genset.read(40082, 3)) == (READY, [0, 0, 0])


def test_low_oil_waits_for_its_arming_delay_and_its_enable(genset: Genset) -> None:
    genset.set("engine_oil_pressure", 30)
    genset.write(40063, [0, 40, 15])
    genset.start()
    assert genset.state(after=60) == RUNNING
    genset.command(OFF)
    genset.write_one(40063, 1)
    genset.wait(10)
    genset.command(RUN)
    assert genset.state(after=3) == RUNNING
    assert genset.state(after=14.5) == RUNNING
    assert genset.state(after=0.5) == ALARM


def test_overspeed_must_last_its_delay(genset: Genset) -> None:
    genset.write(40067, [120, 400])
    genset.start()
    for speed, lasting in [(2161, 0.39), (2160, 5), (2161, 0.39)]:
        genset.set("engine_speed", speed)
        assert genset.state(after=lasting) == RUNNING
    assert (genset.state(after=0.02), genset.word(40082), genset.long(44812) >> 31) == (ALARM, 1 << 6, 1)


def test_overload_warns_and_overheats_the_engine(genset: Genset) -> None:
    genset.start(load=390)
    assert genset.word(40083) == 1 << 7
    assert (genset.state(after=600), genset.read(40082, 2)) == (ALARM, [1, 1])


@pytest.mark.parametrize(
    ("point", "value", "delay", "legacy", "native_bit"),
    [
        ("battery_voltage", 10.9, 10, [1 << 3, 0], 27),
        ("battery_voltage", 7.1, 2, [1 << 2, 0], 26),
        ("battery_voltage", 15.1, 2, [1 << 4, 0], 25),
        ("engine_coolant_temperature", 49, 0, [1 << 1, 0], 28),
        ("fuel_level", 24, 0, [0, 1 << 1], 29),
        ("can_percent_coolant_level", 49, 0, [0, 0], 12),
    ],
)
def test_prealarm_comes_after_its_delay(
    genset: Genset, point: str, value: float, delay: float, legacy: list[int], native_bit: int
) -> None:
    genset.set(point, value)
    if delay:
        genset.wait(delay - 0.1)
        assert genset.long(44814) == 0
    assert genset.state(after=0.2) == READY
    assert (genset.read(40083, 2), genset.long(44814)) == (legacy, 1 << native_bit | 1 << 4)


def test_burning_the_fuel_ends_in_a_low_fuel_shutdown(genset: Genset) -> None:
    genset.set("fuel_level", 6)
    genset.start(load=300)
    assert (genset.state(after=3600), genset.word(40082), genset.word(40088)) == (ALARM, 1 << 2, 4)


def test_engine_that_stops_by_itself_is_an_unexpected_shutdown(genset: Genset) -> None:
    genset.write_one(40034, 0)
    genset.write_one(40063, 0)
    genset.start()
    genset.set("fuel_level", 0)
    assert (genset.state(after=6), genset.long(44812)) == (ALARM, 1 << 16 | 1 << 17)


def test_failed_sender_acts_as_configured(genset: Genset) -> None:
    genset.write(43438, [2, 0, 4, 0])
    genset.set("failed_senders.oil_pressure", 1)
    genset.wait(3.9)
    assert genset.word(40081) == 0
    assert (genset.state(after=0.2), genset.word(40081), genset.long(44820)) == (READY, 0b10, 1 << 30)
    assert genset.long(44952) == 1
    genset.write(43438, [1, 0])
    assert (genset.state(), genset.word(40082)) == (ALARM, 1 << 4)


@pytest.mark.parametrize(
    ("config", "point", "value", "delay", "bit"),
    [
        (40636, "frequency", 62.1, 1, 2),
        (40633, "frequency", 57.9, 1, 3),
        (40619, "phase_bc_voltage", 429, 1, 1),
        (40615, "phase_ca_voltage", 459, 1, 5),
        (40608, "phase_b_current", 501, 5, 4),
    ],
)
def test_generator_protection_warns_or_shuts_down(
    genset: Genset, config: int, point: str, value: float, delay: float, bit: int
) -> None:
    genset.write_one(config, 1)
    genset.start()
    genset.set(point, value)
    genset.wait(delay - 0.05)
    assert genset.read(40637, 6) == [0] * 6
    assert (genset.state(after=0.1), genset.read(40637, 6)) == (RUNNING, [0, 1 << bit, 0, 1 << bit, 0, 0])
    genset.write_one(config, 2)
    assert (genset.state(after=10), genset.word(40642)) == (ALARM, 1 << bit)


def test_no_timer_runs_at_rest_and_few_when_steady() -> None:
    profile, clock = load_profile(DEVICE), CountingClock()
    device, behaviours = wire(profile).assemble(DEVICE, clock, DeviceLine())
    for behaviour in behaviours:
        behaviour.start()
    assert (clock.scheduled, clock.timers_in(3600)) == (0, 0)
    device.put(profile.points["mode"], "run")
    clock.advance(1800)
    assert 0 < clock.timers_in(600) <= 30
    device.put(profile.points["mode"], "off")
    clock.advance(7200)
    assert clock.timers_in(3600) == 0
