"""The DGC-2020's pre-alarms and shutdowns."""

import pytest

from tests.support.genset import ALARM, OFF, READY, RUN, RUNNING, Genset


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
