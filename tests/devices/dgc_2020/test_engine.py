"""The DGC-2020 starts, cranks, cools down and stops: on the wire, timed on the manual clock."""

import pytest

from relaysim.behaviours.device_type import wire
from relaysim.device.device import DeviceLine
from relaysim.profile.loading.loader import load_profile
from tests.support.genset import (
    ALARM,
    AUTO,
    COOLING,
    CRANKING,
    DEVICE,
    OFF,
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
