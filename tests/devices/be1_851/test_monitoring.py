"""The BE1-851's demand, and the wear of its breaker. The CT ratio is 120."""

import math
import random

import pytest

from relaysim.errors import RelaysimError
from tests.support.basler import fp
from tests.support.relay import running_relay

ALARMS = 47383


def trip_and_close(relay, amps):
    relay.set(short_circuit_current=amps, short_circuit="ab")
    relay.advance(1)
    relay.set(operate_breaker_switch_101="close")


def test_demand_reaches_nine_tenths_of_a_step_in_one_interval_and_keeps_its_peak():
    with running_relay(phase_a_current=1000, neutral_demand_interval=0) as (relay, _):
        relay.advance(14.9)
        assert relay.get("phase_a_demand") == 0
        relay.advance(0.1)
        assert relay.get("phase_a_demand") == pytest.approx(37.67, rel=1e-3)
        relay.advance(885)
        relay.set(phase_a_current=0)
        relay.advance(900)
        assert [relay.get("phase_a_demand"), relay.get("phase_a_peak_demand")] == pytest.approx([90, 900])
        assert relay.get("neutral_demand") == 0
        relay.set(phase_a_peak_demand=0)
        relay.advance(15)
        assert relay.get("phase_a_peak_demand") == relay.get("phase_a_demand") > 80


def test_demand_follows_the_manuals_equation_however_the_load_moves():
    dice, demand, seconds = random.Random(109), 0, []
    with running_relay(phase_demand_interval=5) as (relay, _):
        for _ in range(60):
            amps, lasts = dice.randrange(600), dice.choice([1, 4, 15, 22, 200])
            relay.set(phase_b_current=amps)
            relay.advance(lasts)
            seconds += [amps] * lasts
            while len(seconds) >= 15:
                demand += (1 - math.exp(-15 / (0.434 * 300))) * (sum(seconds[:15]) / 15 - demand)
                del seconds[:15]
            if dice.random() < 0.5:
                assert relay.get("phase_b_demand") == pytest.approx(demand, rel=2e-3)


def test_the_demand_alarm_comes_and_goes_with_nobody_looking():
    with running_relay(phase_c_current=1000) as (relay, master):
        master.write(41259, fp(7.4))
        # 888 A is passed at the 58th update.
        for seconds, alarm in ((850, 0), (25, 1), (10000, 1)):
            relay.advance(seconds)
            assert master.bit(ALARMS, 7) == alarm
        relay.set(phase_c_current=50)
        relay.advance(90)
        assert master.word(ALARMS) & 0x380 == 0


def test_operations_and_duty_add_up_raise_their_alarms_and_outlive_a_restart(tmp_path):
    with running_relay(tmp_path, oc_50tp_pickup=25) as (relay, master):
        master.write(41092, [1, *fp(20000)])
        for register, mode, limit in ((41096, 1, 40), (41099, 2, 3), (41102, 3, 80)):
            master.write_one(register, mode)
            master.write(register + 1, fp(limit))
        trip_and_close(relay, 4000)
        assert (master.word(ALARMS) >> 4 & 7, relay.get("breaker_clearing_time")) == (0, 50)
        trip_and_close(relay, 6000)
        assert master.word(ALARMS) >> 4 & 7 == 0b001
        relay.set(breaker_operate_time=0.1)
        trip_and_close(relay, 10000)
        assert master.word(ALARMS) >> 4 & 7 == 0b111
    with running_relay(tmp_path, breaker_status="open") as (relay, master):
        assert [relay.get(f"breaker_duty_{pole}") for pole in "abc"] == [100, 100, 0]
        master.write_one(41092, 2)
        assert (relay.get("breaker_duty_a"), relay.get("breaker_operations")) == (4 + 9 + 25, 3)
        relay.set(breaker_duty_a=10, breaker_duty_b=0, breaker_operations=0)
        assert (relay.get("breaker_duty_a"), master.word(ALARMS) >> 4 & 3) == (10, 0)


def test_a_duty_cannot_be_preset_while_it_is_off():
    with running_relay() as (relay, _), pytest.raises(RelaysimError, match="first set breaker_duty_type"):
        relay.set(breaker_duty_a=10)


def test_the_counter_stops_at_the_end_of_its_range(tmp_path):
    with running_relay(tmp_path, breaker_operations=99998) as (_, master):
        for letter in "TCTCT":
            master.operate(40135, letter)
    with running_relay(tmp_path) as (relay, _):
        assert relay.get("breaker_operations") == 99999
