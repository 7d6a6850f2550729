"""Password security on the BE1-851."""

import pytest

from tests.support.basler import asc, fp
from tests.support.daemons import wait_for
from tests.support.masters import refusal
from tests.support.relay import RelayMaster, running_relay

ACCESS, RATIO = 40006, 41021
STARS = [0x2A2A] * 4
SECURED = {
    "com2_password_security": "enabled",
    "global_password": "GLOBAL01",
    "setting_password": "SET",
    "control_password": "CTRL",
    "report_password": "REP",
}


def test_without_security_the_access_registers_do_nothing():
    with running_relay(global_password="SECRET") as (relay, master):
        master.log_on("WRONG")
        master.write_one(RATIO, 80)
        master.exit("N")
        assert master.read(40001, 6) == [48, *STARS, 0]
        assert master.read(40080, 4) == STARS
        assert relay.get("phase_ct_ratio") == 80


def test_security_applies_as_soon_as_it_is_turned_on_and_ends_with_a_save():
    with running_relay() as (_, master):
        master.write_one(40989, 1)
        assert refusal(master.write_one, RATIO, 80) == 1
        assert master.error() == "ACCESS DENIED"
        master.write_one(40036, 1)
        master.write_one(ACCESS, 0)
        assert master.word(ACCESS) == 0b1111
        master.write_one(40989, 0)
        master.exit("Y")
        master.write_one(RATIO, 80)
        assert master.word(RATIO) == 80


@pytest.mark.parametrize(
    ("password", "answered", "codes"),
    [
        ("GLOBAL01", 0b1111, [None, None, None, None]),
        ("SET", 0b0100, [1, None, 1, 1]),
        ("CTRL", 0b0010, [1, 1, None, 1]),
        ("REP", 0b0001, [1, 1, 1, None]),
    ],
)
def test_each_password_opens_its_own_area(password, answered, codes):
    with running_relay(**SECURED) as (_, master):
        master.log_on(password)
        assert master.read(40001, 6) == [48, *STARS, answered]
        assert master.read(40085, 4) == (asc("SET", 4) if answered & 0b1000 else STARS)
        writes = ((40084, 7), (RATIO, 80), (40135, ord("T")), (47384, 0))
        assert [refusal(master.write_one, *write) for write in writes] == codes


def test_a_wrong_password_or_path_is_refused():
    with running_relay(**SECURED, control_path="com1") as (_, master):
        assert refusal(master.write_one, ACCESS, 1) == 1
        assert refusal(master.log_on, "set") == 1
        assert master.error() == "INVALID PASSWORD"
        assert refusal(master.log_on, "CTRL") == 1
        assert (master.word(ACCESS), master.error()) == (0, "ACCESS DENIED")


def test_areas_without_a_password_are_granted_without_one():
    with running_relay(com2_password_security=1, setting_password="SET") as (_, master):
        master.log_on()
        assert master.word(ACCESS) == 0b1011
        assert refusal(master.write_one, RATIO, 80) == 1


def test_a_password_may_be_entered_one_register_at_a_time():
    with running_relay(**SECURED) as (_, master):
        for offset, word in enumerate(asc("SET", 2)):
            master.write_one(40002 + offset, word)
        master.write_one(ACCESS, 1)
        assert master.word(ACCESS) == 0b0100


@pytest.mark.parametrize(
    ("answer", "ratio", "message", "alarm"), [("Y", 80, "CHANGES SAVED", 1), ("N", 120, "CHANGES NOT SAVED", 0)]
)
def test_changes_wait_for_the_exit(answer, ratio, message, alarm):
    with running_relay(**SECURED) as (relay, master):
        master.log_on("SET")
        master.write_one(RATIO, 80)
        assert (master.word(RATIO), relay.get("phase_ct_ratio"), master.bit(47383, 15)) == (80, 120, 0)
        master.exit(answer)
        assert (master.word(RATIO), master.error(), master.bit(47383, 15)) == (ratio, message, alarm)
        assert master.word(ACCESS) == 0
        assert refusal(master.write_one, ACCESS, 1) == 1


def test_held_changes_go_to_the_groups_that_were_chosen_and_act_only_when_saved():
    with running_relay(**SECURED, phase_a_current=1000) as (relay, master):
        master.log_on("SET")
        master.write(40269, fp(5))
        master.write_one(40036, 2)
        assert master.floats(40269) == [0]
        master.write(40269, fp(9))
        assert master.floats(40269) == [9]
        relay.advance(1)
        assert master.char(47388) == "C"
        master.exit("Y")
        relay.advance(1)
        assert [relay.get(f"oc_50tp_pickup@{group}") for group in range(4)] == [5, 0, 9, 0]
        assert master.char(47388) == "O"


def test_a_limit_is_judged_by_an_unsaved_mode():
    with running_relay(**SECURED, breaker_alarm_1_mode="percent_duty") as (_, master):
        master.log_on("SET")
        master.write_one(41096, 2)
        master.write(41097, fp(5000))
        master.exit("Y")
        assert master.floats(41097) == [5000]


def test_controls_act_at_once_but_enabling_override_waits():
    with running_relay(**SECURED) as (_, master):
        master.log_on("CTRL")
        master.operate(40135, "T")
        master.operate(40137, "E")
        assert (master.char(47388), master.read(40137, 2)) == ("O", [ord("X"), ord("D")])
        master.exit("Y")
        assert master.char(40138) == "E"


def test_changes_are_lost_five_minutes_after_the_last_write():
    with running_relay(**SECURED) as (relay, master):
        master.log_on("SET")
        relay.advance(200)
        master.write_one(RATIO, 80)
        relay.advance(299)
        assert (master.word(ACCESS), master.bit(47382, 9)) == (0b0100, 0)
        relay.advance(2)
        assert (master.word(ACCESS), master.bit(47382, 9), master.word(RATIO)) == (0, 1, 120)
        assert refusal(master.exit, "Y") == 1


def test_one_master_holds_access_until_it_leaves():
    with running_relay(**SECURED) as (relay, master):
        with RelayMaster(relay.bench.address) as holder:
            holder.log_on("GLOBAL01")
            holder.write_one(RATIO, 80)
            assert refusal(master.log_on, "SET") == 1
            assert refusal(master.write_one, RATIO, 90) == 1
            master.exit("N")
            assert (master.word(ACCESS), master.word(RATIO), master.read(40080, 4)) == (0, 120, STARS)
            assert holder.word(RATIO) == 80
        wait_for(lambda: refusal(master.log_on, "SET") is None)
        assert (master.word(RATIO), master.bit(47382, 9)) == (120, 1)


def test_only_saved_changes_outlive_a_restart(tmp_path):
    with running_relay(tmp_path) as (_, master):
        master.write(40085, asc("NEW", 4))
        master.write_one(40989, 1)
        master.log_on("NEW")
        master.write_one(RATIO, 80)
        master.exit("Y")
        master.log_on("NEW")
        master.write_one(RATIO, 90)
    with running_relay(tmp_path) as (_, master):
        assert (master.word(RATIO), master.word(ACCESS)) == (80, 0)
        master.log_on("NEW")
        assert master.bit(ACCESS, 2) == 1


def test_a_curve_written_one_register_at_a_time_builds_on_its_own_groups_unsaved_part():
    curve, group = 40309, 40036
    with running_relay(**SECURED) as (_, master):
        master.log_on("SET")
        master.write_one(curve, asc("E1", 1)[0])
        master.write_one(group, 1)
        master.write_one(curve + 1, asc("R", 1)[0])
        master.write_one(group, 0)
        master.write_one(curve + 1, asc("R", 1)[0])
        assert master.text(curve, 2) == "E1R"
        master.write_one(group, 2)
        master.exit("Y")
        saved = []
        for number in range(3):
            master.write_one(group, number)
            saved.append(master.text(curve, 2))
        assert saved == ["E1R", "V2R", "V2"]
