"""The DGC-2020's closing conditions, synchronizer and mains-fail transfer."""

import random

import pytest

from tests.support.basler import fp
from tests.support.genset import (
    CLOSE,
    COOLING,
    CRANKING,
    DEVICE,
    MAINS_CLOSE,
    MAINS_OPEN,
    OFF,
    OPEN,
    READY,
    RUN,
    RUNNING,
    START,
    running_genset,
)

SYNC_FAIL, FAIL_TO_CLOSE, FAIL_TO_OPEN, ANY_PREALARM, TRANSFER_FAIL = 1 << 18, 1 << 17, 1 << 16, 1 << 4, 1 << 21


def test_dead_bus_needs_its_enable_and_its_time(genset):
    genset.write(42062, [0, 0])
    genset.write(42780, [50, 0])
    genset.start()
    genset.command(MAINS_OPEN)
    genset.wait(10)
    genset.command(CLOSE)
    genset.wait(1)
    genset.write(42062, [1, 0])
    assert genset.breakers(after=10) == [0, 0]
    genset.command(MAINS_CLOSE)
    assert genset.breakers(after=1) == [0, 1]
    genset.command(MAINS_OPEN)
    genset.command(CLOSE)
    assert genset.breakers(after=6) == [0, 0]
    genset.command(CLOSE)
    assert (genset.breakers(after=0.11), genset.long(44762)) == ([1, 0], 480)


@pytest.mark.parametrize("setting", [(42758, [4900, 0]), (42768, [5950, 0]), (42774, [600, 0])])
def test_request_is_dropped_while_the_generator_is_not_stable(genset, setting):
    genset.write(*setting)
    genset.start(load=100)
    assert genset.long(44832) >> 18 & 1 == 0
    assert genset.breakers(after=100) == [0, 1]


def test_request_at_the_first_reading_of_rated_frequency_is_met(genset):
    genset.command(START)
    while genset.word(40133) < 595:
        genset.wait(0.05)
    genset.command(CLOSE)
    assert genset.breakers(after=6) == [1, 1]


@pytest.mark.parametrize(
    "ratings", [{"rated_frequency": 50, "rated_volts": 400}, {"rated_frequency": 400}, {"40032": 120}]
)
def test_limits_that_were_never_set_suit_any_rating(ratings):
    with running_genset(values=ratings) as genset:
        genset.start(load=100)
        assert genset.breakers(after=0.01) == [1, 1]


def test_neither_breaker_closes_against_failed_mains(genset):
    genset.set("mains_failed", "on")
    genset.start(load=100)
    assert (genset.breakers(after=10), genset.long(44832) >> 20 & 7) == ([0, 1], 0b101)
    genset.command(MAINS_OPEN)
    genset.command(MAINS_CLOSE)
    genset.wait(1)
    genset.set("mains_failed", "off")
    assert genset.breakers(after=10) == [0, 0]


def test_open_and_close_in_one_query_leave_the_breaker_as_it_is(genset):
    genset.start()
    genset.write(OPEN, [1, 0, 1, 0, 1, 0, 1, 0])
    assert genset.breakers(after=10) == [0, 1]


@pytest.mark.parametrize(("stuck", "command", "bit"), [("open", CLOSE, FAIL_TO_CLOSE), ("closed", OPEN, FAIL_TO_OPEN)])
def test_stuck_breaker_raises_its_prealarm_until_reset(genset, stuck, command, bit):
    genset.write(42042, fp(2))
    genset.start()
    genset.set("gen_breaker_status", stuck)
    genset.command(command)
    genset.wait(1.9)
    assert genset.long(44814) == 0
    genset.wait(0.3)
    genset.bench.release(DEVICE)
    assert (genset.breakers(after=5), genset.long(44814)) == ([0, 1], bit | ANY_PREALARM)
    genset.set("reset_button", 1)
    assert genset.long(44814) == 0


@pytest.mark.parametrize("seed", range(8))
def test_synchronizer_steers_to_the_mains_and_closes_within_its_limits(genset, seed):
    dice = random.Random(seed)
    hertz, volts = round(dice.uniform(58.5, 61.5), 2), dice.randint(445, 515)
    kind, faster, higher = 1 + seed % 2, seed // 2 % 2, seed // 4
    genset.write(42024, [kind, 0])
    genset.write(42034, [higher, 0, faster, 0])
    genset.set("mains_frequency", hertz)
    genset.set("mains_volts", volts)
    genset.start(load=100)
    assert (genset.breakers(), genset.long(45594) >> 28 & 1) == ([0, 1], 1)
    for _ in range(100):
        slip, excess = genset.real(44790) - hertz, genset.long(44750) / volts - 1
        angle = genset.bench.get(DEVICE, "sync_angle")
        if genset.breakers(after=0.05) == [1, 1]:
            break
    assert abs(angle) <= (10 if kind == 1 else 20)
    assert (0 if faster else -0.3) < slip <= 0.3
    assert (0 if higher else -0.02) < excess <= 0.02
    assert (genset.breakers(after=5), genset.long(45594), genset.long(44814)) == ([1, 1], 1 << 29, 0)
    assert genset.real(44790) == pytest.approx(hertz, abs=0.02)
    genset.command(MAINS_OPEN)
    genset.wait(2)
    assert (genset.real(44790), genset.long(44750)) == (60, 480)


@pytest.mark.parametrize(("point", "value"), [("frequency", 60.4), ("phase_ab_voltage", 495)])
def test_synchronizer_gives_up_on_a_generator_that_does_not_follow(genset, point, value):
    genset.start()
    genset.set(point, value)
    genset.command(CLOSE)
    assert (genset.breakers(after=4.9), genset.long(44814)) == ([0, 1], 0)
    genset.wait(0.2)
    genset.bench.release(DEVICE)
    assert (genset.breakers(after=10), genset.long(44814)) == ([0, 1], SYNC_FAIL | ANY_PREALARM)
    genset.command(OFF)
    assert genset.long(44814) == 0


def positions(genset, seconds):
    """Each position of the two breakers in turn."""
    seen = [genset.breakers()]
    for _ in range(20 * seconds):
        if (now := genset.breakers(after=0.05)) != seen[-1]:
            seen.append(now)
    return seen


@pytest.mark.parametrize("transition", ["open", "closed"])
def test_mains_fail_transfer_and_return(transition):
    with running_genset(values={"transfer_type": transition, "return_delay": 2}) as genset:
        genset.write(42048, [1, 0])
        genset.set("mains_failed", "on")
        assert (genset.state(after=2.9), genset.state(after=0.2)) == (READY, CRANKING)
        assert positions(genset, 6) == [[0, 1], [0, 0], [1, 0]]
        assert (genset.state(after=600), genset.dp(40127)) == (RUNNING, [150])
        genset.set("mains_failed", "off")
        assert genset.breakers(after=2) == [1, 0]
        assert positions(genset, 1) == [[1, 0], [0, 0] if transition == "open" else [1, 1], [0, 1]]
        assert (genset.state(), genset.state(after=61), genset.long(44952)) == (COOLING, READY, 0)


@pytest.mark.parametrize("hindrance", [(42048, [0, 0]), (42012, [0, 0]), (OFF, [1, 0])])
def test_transfer_needs_its_enable_both_breakers_and_auto(genset, hindrance):
    genset.write(42048, [1, 0])
    genset.write(*hindrance)
    genset.set("mains_failed", "on")
    assert (genset.state(after=60), genset.long(44952)) == (READY, 0)


def test_a_short_outage_starts_nothing(genset):
    genset.write(42048, [1, 0])
    genset.set("mains_failed", "on")
    genset.wait(2)
    genset.set("mains_failed", "off")
    assert (genset.state(after=10), genset.breakers(), genset.long(44872)) == (READY, [0, 1], 412)


@pytest.mark.parametrize(("point", "value"), [("fails_to_start", "on"), ("dead_bus_close_enable", "disable")])
def test_failed_transfer_is_reported_and_the_mains_take_the_load_back(genset, point, value):
    genset.write(42048, [1, 0])
    genset.set(point, value)
    genset.set("mains_failed", "on")
    genset.wait(32.9)
    assert genset.long(44812) & TRANSFER_FAIL == 0
    genset.wait(0.2)
    genset.set("mains_failed", "off")
    assert (genset.breakers(after=15), genset.long(44812) & TRANSFER_FAIL) == ([0, 1], TRANSFER_FAIL)
    genset.set("reset_button", 1)
    assert genset.long(44812) & TRANSFER_FAIL == 0


def test_a_held_close_input_closes_once_after_each_start():
    with running_genset(values={"close_when_stable": "on", "mode": "run"}) as genset:
        assert genset.breakers(after=12) == [1, 1]
        genset.command(OPEN)
        assert genset.breakers(after=12) == [0, 1]
        genset.command(OFF)
        genset.wait(10)
        genset.command(RUN)
        assert genset.breakers(after=12) == [1, 1]


def test_a_position_that_the_bench_file_forces_is_no_failure():
    with running_genset(values={"gen_breaker_status": "closed", "mode": "run"}) as genset:
        assert (genset.breakers(after=12), genset.dp(40127), genset.long(44814)) == ([1, 1], [150], 0)


def test_generator_breaker_closes_only_on_a_running_set_at_speed(genset):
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


def test_close_command_at_rest_is_not_remembered(genset):
    genset.command(CLOSE)
    genset.start()
    assert genset.long(42050) == 0


def test_mains_breaker_takes_its_close_time(genset):
    genset.write(42020, [500, 0])
    genset.command(43768)
    genset.command(43770)
    genset.wait(0.49)
    assert (genset.long(42052), genset.long(44832) >> 21 & 3) == (0, 0b10)
    genset.wait(0.02)
    assert (genset.long(42052), genset.long(44832) >> 21 & 3) == (1, 0b01)
