"""The DECS-250's commands, and the machine that answers to them."""

import math
from collections.abc import Iterator

import pytest
from pytest import approx

from relaysim import Bench
from relaysim.behaviours.device_type import wire
from relaysim.device.device import DeviceLine
from relaysim.device.forcing import set_value
from relaysim.errors import RelaysimError
from relaysim.profile.loading.loader import load_profile
from tests.devices.decs_250.exciter import (
    AMPS,
    AT_LOWER,
    AT_UPPER,
    AVR_FCR,
    BUS_HERTZ,
    BUS_VOLTS,
    COMPENSATION,
    CONTROL_MODE,
    DECS,
    FCR_SETPOINT,
    FIELD_AMPS,
    FIELD_VOLTS,
    HERTZ,
    IN_FCR,
    IN_OEL,
    IN_SCL,
    IN_UEL,
    KVAR,
    KW,
    LATCHED_1,
    LATCHED_2,
    LEDS,
    LIMITERS,
    LOSS_OF_FIELD,
    LOWER,
    NULL_BALANCE,
    PERCENT,
    PF_VAR,
    PF_VAR_STATUS,
    POWER_FACTOR,
    PRE_POSITION,
    RAISE,
    RESET,
    SETTLE,
    START_STOP,
    STARTED,
    STATUS_1,
    STATUS_2,
    TRACKING,
    VOLTS,
    Exciter,
)
from tests.support.basler import BaslerMaster
from tests.support.masters import refusal
from tests.support.rig import CountingClock


@pytest.fixture
def decs() -> Iterator[Exciter]:
    with Bench(DECS, manual_clock=True, tcp=True) as bench, BaslerMaster(bench.address) as master:
        yield Exciter(bench, master)


def test_the_first_poll_finds_it_running_in_avr(decs):
    assert decs.master.read(PF_VAR_STATUS, 3) == [0, 1, 2]
    assert [decs.number(each) for each in (VOLTS, KW, HERTZ, PERCENT)] == approx([480, 400, 60, 50])
    assert decs.number(FIELD_VOLTS) / decs.number(FIELD_AMPS) == approx(63 / 5)
    assert [decs.word(each) for each in (STATUS_1, LATCHED_1, STATUS_2, LATCHED_2)] == [0] * 4
    decs.assert_metering_agrees()


def test_starting_values_are_already_settled_on_the_first_poll():
    values = {"operating_mode_select": "var", "var_setpoint": -20, "real_power": 100}
    with Bench(DECS, values=values, manual_clock=True) as bench, BaslerMaster(bench.port) as master:
        decs = Exciter(bench, master)
        assert [decs.number(KW), decs.number(KVAR)] == approx([100, -125])


def test_stop_lets_the_field_decay_with_its_time_constant(decs):
    field = decs.number(FIELD_AMPS)
    decs.command(START_STOP, wait=0.501)
    assert decs.number(FIELD_AMPS) == approx(field / math.e, rel=0.01)
    assert (decs.word(STARTED), decs.word(START_STOP), decs.number(FIELD_VOLTS), decs.number(KW)) == (0, 0, 0, 0)
    decs.bench.advance(SETTLE)
    assert [decs.number(each) for each in (VOLTS, AMPS, HERTZ, FIELD_AMPS)] == [0] * 4
    assert decs.number(BUS_VOLTS) == approx(470.4)


def test_start_builds_up_voltage_and_then_takes_load_without_an_alarm(decs):
    decs.command(START_STOP)
    decs.command(START_STOP, wait=0.501)
    assert (decs.number(VOLTS), decs.number(KW)) == approx((480 * (1 - 1 / math.e), 0), rel=0.01)
    for _ in range(25):
        decs.bench.advance(0.25)
        decs.assert_metering_agrees()
    assert (decs.word(STARTED), decs.number(VOLTS), decs.number(KW)) == approx((1, 480, 400))
    assert decs.word(LATCHED_1) == decs.word(LATCHED_2) == 0


def test_writing_the_commands_back_as_read_changes_nothing(decs):
    before = decs.master.read(47251, 57), decs.master.read(START_STOP, 21)
    for register, count in ((START_STOP, 2), (TRACKING, 7), (COMPENSATION, 4), (FCR_SETPOINT, 2)):
        decs.master.write(register, decs.master.read(register, count))
    decs.bench.advance(SETTLE)
    assert (decs.master.read(47251, 57), decs.master.read(START_STOP, 21)) == before


def test_in_fcr_the_field_follows_its_setpoint(decs):
    kvar = decs.number(KVAR)
    decs.write_number(FCR_SETPOINT, 4.5)
    assert decs.number(KVAR) == kvar
    decs.command(AVR_FCR)
    assert (decs.word(CONTROL_MODE), decs.word(STATUS_1)) == (1, IN_FCR)
    assert [decs.number(each) for each in (FIELD_AMPS, FIELD_VOLTS, PERCENT)] == approx([4.5, 56.7, 75])
    assert (decs.number(40217), decs.number(40219), decs.number(47291)) == approx((0, 0.6, 0.6))
    assert decs.number(KVAR) > kvar
    decs.assert_metering_agrees()
    decs.command(AVR_FCR)
    assert (decs.word(CONTROL_MODE), decs.word(STATUS_1), decs.word(LATCHED_1)) == (2, 0, 0)
    assert decs.number(VOLTS) == approx(480)


@pytest.mark.parametrize(
    ("setpoint", "amps", "flag"), [(1e30, 6, AT_UPPER), (-1, 0, AT_LOWER), (math.nan, 0, AT_LOWER)]
)
def test_the_regulator_keeps_a_wild_fcr_setpoint_within_its_range(decs, setpoint, amps, flag):
    decs.command(AVR_FCR)
    decs.write_number(FCR_SETPOINT, setpoint)
    assert (decs.number(FIELD_AMPS), decs.word(STATUS_1)) == (amps, IN_FCR | flag)
    decs.assert_metering_agrees()


def test_pf_and_var_control_hold_their_setpoints_as_the_load_changes(decs):
    decs.command(PF_VAR, 1)
    assert (decs.word(PF_VAR), decs.word(PF_VAR_STATUS)) == (4, 1)
    for load in (400, 150):
        decs.set(real_power=load)
        assert (decs.number(KW), decs.number(POWER_FACTOR)) == approx((load, 0.9))
    decs.command(PF_VAR, 2)
    for load in (150, 400):
        decs.set(gen_real_power=load)
        assert (decs.number(KW), decs.number(KVAR)) == approx((load, 625 / 4))
    decs.command(PF_VAR, 0)
    assert decs.number(VOLTS) == approx(480)


def test_the_mode_select_refuses_the_code_that_it_reads(decs):
    assert refusal(decs.command, PF_VAR, 4) == 3


def test_off_line_var_control_gives_way_to_avr(decs):
    decs.command(PF_VAR, 2)
    decs.set(paralleled=0, avr_setpoint=105)
    assert [decs.number(each) for each in (VOLTS, AMPS, FIELD_AMPS)] == approx([504, 0, 2.1])
    assert decs.word(PF_VAR_STATUS) == 2


def test_raise_and_lower_move_the_setpoint_while_they_are_on(decs):
    decs.command(RAISE, wait=1.95)
    decs.command(RAISE, 0)
    assert (decs.number(PERCENT), decs.number(VOLTS)) == approx((60, 480 * 1.02))
    decs.command(LOWER, wait=0)
    decs.command(LOWER, 0)
    assert decs.number(PERCENT) == approx(59.5)
    decs.master.write(RAISE, [1, 1])
    decs.bench.advance(SETTLE)
    assert decs.number(PERCENT) == approx(59.5)


def test_lower_takes_the_power_factor_through_unity_to_leading(decs):
    decs.command(PF_VAR, 1)
    decs.command(LOWER, wait=7.45)
    decs.command(LOWER, 0)
    assert decs.number(POWER_FACTOR) == approx(-0.95, abs=1e-4)
    decs.assert_metering_agrees()


def test_raising_to_the_end_meets_the_oel_and_the_upper_limit(decs):
    decs.command(RAISE, wait=20)
    assert (decs.word(STATUS_1), decs.number(PERCENT), decs.number(FIELD_AMPS)) == (IN_OEL | AT_UPPER, 100, 5)
    assert decs.word(LEDS) & 0b11000 == 0b01000
    decs.command(LIMITERS, 1)
    assert (decs.word(STATUS_1), decs.number(VOLTS)) == (AT_UPPER, approx(528))


def test_lowering_to_the_end_meets_the_uel_and_the_lower_limit(decs):
    decs.command(LOWER, wait=20)
    assert (decs.word(STATUS_1), decs.number(PERCENT)) == (IN_UEL | AT_LOWER, 0)
    assert decs.number(KVAR) == approx(-0.3 * 625)
    assert decs.word(LEDS) & 0b11000 == 0b10000
    decs.assert_metering_agrees()


@pytest.mark.parametrize("setpoint", [93, 105])
def test_the_scl_holds_the_stator_current_leading_or_lagging(decs, setpoint):
    decs.set(scl_limit=70, avr_setpoint=setpoint)
    assert (decs.word(STATUS_2), decs.number(AMPS)) == (IN_SCL, approx(0.7 * decs.number(47525)))
    assert (decs.number(KVAR) > 0) == (setpoint > 100)


def test_loss_of_field_stays_annunciated_until_it_has_gone_and_is_reset(decs):
    decs.command(AVR_FCR)
    decs.write_number(FCR_SETPOINT, 1)
    decs.command(RESET)
    assert decs.master.read(STATUS_2, 2) == [LOSS_OF_FIELD, LOSS_OF_FIELD]
    decs.command(AVR_FCR)
    decs.command(RESET, 0)
    assert decs.master.read(STATUS_2, 2) == [0, LOSS_OF_FIELD]
    decs.command(RESET)
    assert decs.word(LATCHED_2) == 0


def test_a_flag_that_the_bench_sets_latches_and_leaves_the_others_to_the_model(decs):
    decs.bench.set(DECS, "protection_status_flags_1.field_overvoltage", 1)
    decs.command(AVR_FCR)
    assert decs.word(STATUS_1) == IN_FCR | 1
    decs.bench.release(DECS, "protection_status_flags_1")
    assert (decs.word(STATUS_1), decs.word(LATCHED_1)) == (IN_FCR, IN_FCR | 1)


def test_tracking_makes_the_transfer_bumpless_both_ways(decs):
    decs.set(avr_setpoint=104)
    assert decs.number(NULL_BALANCE) < -5
    assert decs.word(LEDS) == 0b11  # Both lamps are inverted, and dark.
    decs.command(TRACKING)
    assert (decs.word(47574), decs.word(LEDS), decs.number(NULL_BALANCE)) == (1, 0, approx(0, abs=1e-3))
    decs.command(AVR_FCR)
    assert decs.number(VOLTS) == approx(480 * 1.04, abs=0.01)
    decs.write_number(FCR_SETPOINT, 3)
    decs.command(AVR_FCR)
    assert decs.number(FIELD_AMPS) == approx(3, abs=1e-3)


def test_pre_position_moves_the_active_setpoint_and_lights_its_lamp(decs):
    decs.set(avr_setpoint=104)
    decs.command(PRE_POSITION)
    assert (decs.number(VOLTS), decs.word(LEDS) & 0b100) == (approx(480), 0b100)
    decs.command(RAISE, wait=1)
    assert decs.word(LEDS) & 0b100 == 0


def test_droop_gives_up_voltage_for_vars(decs):
    decs.command(COMPENSATION, 1)
    assert decs.master.read(47577, 2) == [1, 0]
    assert decs.number(KVAR) > 0
    assert decs.number(VOLTS) == approx(480 * (1 - 0.05 * decs.number(KVAR) / 625))


def test_the_ratings_scale_the_metering(decs):
    decs.write_number(47523, 4160)
    decs.master.write(47501, [50, 0])
    assert [decs.number(each) for each in (VOLTS, KW, HERTZ, BUS_HERTZ)] == approx([4160, 400, 50, 50])
    decs.assert_metering_agrees()


def test_the_bus_meters_are_inputs(decs):
    decs.set(bus_voltage_rms=490, bus_frequency=59.5)
    assert [decs.number(each) for each in (VOLTS, BUS_VOLTS, HERTZ)] == approx([480, 490, 59.5])
    assert decs.number(KVAR) < 0
    decs.set(bus_voltage_rms=0)
    assert [decs.number(each) for each in (VOLTS, KW, HERTZ, BUS_HERTZ)] == approx([480, 0, 60, 0])
    with pytest.raises(RelaysimError, match="bus_voltage_percent"):
        decs.set(bus_voltage_rms=13800)


def test_a_restart_keeps_setpoints_and_forgets_commands(tmp_path):
    with Bench(DECS, manual_clock=True, state_dir=tmp_path) as bench, BaslerMaster(bench.port) as master:
        decs = Exciter(bench, master)
        decs.write_number(FCR_SETPOINT, 4)
        decs.command(LOWER, wait=1.95)
        decs.command(LOWER, 0)
        decs.command(START_STOP)
        decs.command(RAISE, wait=0)
    with Bench(DECS, manual_clock=True, state_dir=tmp_path) as bench, BaslerMaster(bench.port) as master:
        decs = Exciter(bench, master)
        assert (decs.word(STARTED), decs.word(RAISE)) == (1, 0)
        assert (decs.number(FCR_SETPOINT), decs.number(VOLTS)) == approx((4, 480 * 0.98))


def test_no_timer_runs_once_it_has_settled():

    clock, profile = CountingClock(), load_profile(DECS)
    device, behaviours = wire(profile).assemble(DECS, clock, DeviceLine())
    for behaviour in behaviours:
        behaviour.start()
    assert clock.scheduled == 0
    for point in ("internal_tracking_enable", "raise_input", "register_47562", "start_stop_toggle"):
        set_value(device, profile.find(point), 1)
        clock.advance(30)
        busy = clock.scheduled
        clock.advance(3600)
        assert clock.scheduled == busy
    assert clock.scheduled > 0
