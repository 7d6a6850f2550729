"""The BE1-851's logic equations, 62 timers and contact inputs."""

import itertools
import random

import pytest

from relaysim.errors import RelaysimError
from tests.support.relay import running_relay
from tests.support.rig import Rig, shipped

VIRTUAL_OUTPUTS, OUTPUTS, BREAKER = 47369, 47379, 47388


def test_by_default_a_trip_closes_output_1_and_switch_101_pulses_outputs_1_and_2():
    with running_relay(oc_51p_pickup=5, oc_51p_time_dial=1, oc_51p_curve="F") as (relay, master):
        assert (master.word(VIRTUAL_OUTPUTS), master.word(OUTPUTS)) == (0, 0)
        relay.set(phase_c_current=900)
        relay.advance(1.03)
        assert master.word(OUTPUTS) == 0b010
        relay.advance(0.05)
        assert master.word(OUTPUTS) == 0
        for letter, position, outputs in (("C", "C", 0b100), ("T", "O", 0b010), ("C", "C", 0b100)):
            master.operate(40135, letter)
            assert (master.char(BREAKER), master.word(OUTPUTS)) == (position, outputs)
        relay.set(operate_breaker_switch_101="trip", breaker_status="closed")
        relay.advance(1)
        assert (master.char(BREAKER), master.word(OUTPUTS)) == ("C", 0)


def test_random_equations_agree_with_pythons_own_logic():
    dice, rig, switches = random.Random(851), Rig(shipped("be1-851")), ("43", "143", "243", "343")
    for _ in range(40):
        factors = [dice.choice(["", "/"]) + dice.choice([*switches * 2, "0", "1"]) for _ in range(dice.randint(1, 6))]
        equation = factors[0] + "".join(dice.choice("*+") + factor for factor in factors[1:])
        rig.set("logic_vo6", equation)
        rig.set("logic_vo7", "/vo6")
        for states in itertools.product((0, 1), repeat=4):
            rig.set("latched_switches", sum(on << bit for bit, on in enumerate(states)))
            python = equation.replace("*", " and ").replace("+", " or ").replace("/", " not ")
            for name, on in reversed(list(zip(switches, states, strict=True))):
                python = python.replace(name, str(bool(on)))
            assert rig.ask(bytes.fromhex("03 1CC8 0001"))[3] == (0x40 if eval(python) else 0x80), equation


@pytest.mark.parametrize(
    ("equation", "complaint"),
    [("VO11+", "not a logic equation"), ("(IN1+IN2)*43", "without brackets"), ("50TPX", "'50TPX'; did you mean 50TP")],
)
def test_a_wrong_equation_is_refused_and_the_old_one_stays(equation, complaint):
    with running_relay() as (relay, _):
        with pytest.raises(RelaysimError, match=complaint):
            relay.set(logic_vo1=equation)
        assert relay.get("logic_vo1") == "VO11+BFPU+101T"


def test_a_contact_input_trips_through_an_equation_that_outlives_a_restart(tmp_path):
    with running_relay(tmp_path) as (relay, _):
        relay.set(logic_vo1="VO11+IN2*/343", logic_vo13="IN2")
    with running_relay(tmp_path) as (relay, master):
        master.write(40620, [100, 200])
        relay.set(input_2=True)
        relay.advance(0.099)
        assert master.bit(47370, 1) == 0
        relay.advance(0.06)
        assert (master.bit(47370, 1), master.bit(47382, 4), master.char(BREAKER)) == (1, 1, "O")
        relay.set(input_2=False)
        relay.advance(0.199)
        assert master.word(OUTPUTS) == 0b10
        relay.advance(0.002)
        assert master.word(OUTPUTS) == 0


def test_an_override_moves_the_breaker_only_if_the_coil_is_wired_to_the_contact():
    with running_relay(override_enabled=1) as (relay, master):
        master.operate(40141, "1")
        relay.advance(1)
        assert master.char(BREAKER) == "C"
        relay.set(breaker_trip_coil="OUT1")
        relay.advance(1)
        assert master.char(BREAKER) == "O"


def test_an_output_seals_itself_in_and_one_that_contradicts_itself_stops_nothing():
    with running_relay(logic_vo3="43+VO3*/143", logic_vo9="/VO9") as (relay, master):
        master.operate(40119, "P")
        relay.advance(1)
        assert master.word(OUTPUTS) == 0b1000
        master.operate(40121, "1")
        assert master.word(OUTPUTS) == 0


@pytest.mark.parametrize(
    ("mode", "initiate", "output"),
    [
        # One character is 100 ms. The first delay is 220 ms and the second 310 ms.
        ("disabled", "#####.....", ".........."),
        ("pickup_dropout", "##.####.#......", ".....#######..."),
        ("one_shot_non_retriggerable", "#.#.#.....", "..###....."),
        ("one_shot_retriggerable", "#.#.......", "....###..."),
        ("oscillator", "##########..", "..###..###.."),
        ("integrating", "##.##......", "...#####..."),
        ("latch", "#.........", "..########"),
    ],
)
@pytest.mark.parametrize(("timer", "bit"), [("62", 4), ("162", 5)])
def test_each_mode_of_the_timers(mode, initiate, output, timer, bit):
    rig, shown = Rig(shipped("be1-851")), ""
    settings = {f"timer_{timer}_delay_1": 220, f"timer_{timer}_delay_2": 310, f"logic_mode_{timer}": mode}
    for point, value in (settings | {f"logic_{timer}_initiate": "43"}).items():
        rig.set(point, value)
    for character in initiate:
        rig.set("latched_switches", int(character == "#"))
        rig.clock.advance(0.1)
        shown += ".#"[rig.ask(bytes.fromhex("03 1CC7 0001"))[3] >> bit & 1]
    assert shown == output
    rig.set(f"logic_{timer}_block", "1")
    assert not rig.ask(bytes.fromhex("03 1CC7 0001"))[3] >> bit & 1
