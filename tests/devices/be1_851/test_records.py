"""The BE1-851's fault records and reports."""

import pytest

from tests.support.masters import refusal
from tests.support.relay import FIXED, running_relay, trip_and_reclose

REPORT = 47595


def read_report(master, count=125):
    text = ""
    while "\x7f" not in text:
        text += master.text(REPORT, count)
    return text.rstrip("\x7f").splitlines()


def test_a_triggered_record_has_no_times():
    with running_relay() as (_, master):
        assert master.read(47512, 32) == [0] * 32
        master.write_one(47492, 1)
        assert (master.word(47517), master.read(47524, 6)) == (0b10000, [1, 0, 0, 3, 0, 0])
        assert master.floats(47530, 3) == [52, 50, 51]


def test_sixteen_records_are_kept_and_their_numbers_wrap():
    with running_relay() as (relay, master):
        for _ in range(257):
            relay.set(fault_record_trigger=1)
        for chosen, shown in ((2, 2), (255, 255), (242, 242), (241, 0), (0, 2)):
            master.write_one(40038, chosen)
            assert master.read(47512, 2) == [2, shown]
        master.write_one(40038, 3)
        assert master.read(47513, 31) == [0] * 31


def test_the_latest_two_records_outlive_a_restart(tmp_path):
    with running_relay(tmp_path, **FIXED) as (relay, _):
        for amps in (1000, 2000, 3000):
            trip_and_reclose(relay, amps)
    with running_relay(tmp_path, **FIXED) as (relay, master):
        for number, amps in ((1, 0), (2, 2000), (3, 3000)):
            master.write_one(40038, number)
            assert master.floats(47530) == [amps]
        assert master.floats(47525) == pytest.approx([1.078])
        trip_and_reclose(relay)
        assert master.word(47512) == 4


def test_the_fault_report_is_read_piece_by_piece():
    with running_relay(**FIXED, clock_day=366, clock_milliseconds=0) as (relay, master):
        trip_and_reclose(relay)
        master.write(40039, [8, 1])
        lines = read_report(master)
        fields = {name.strip(): value for name, _, value in (line.partition(": ") for line in lines[1:])}
        assert fields["FAULT TIME"] == "1985-01-01 00:00:01.028"
        assert (fields["TARGETS"], fields["IA"], fields["FAULT CLEARING TIME"]) == ("51A", "4000.0 A", "1.078 SEC")
        assert master.read(REPORT, 2) == [0x7F7F] * 2

        master.write_one(40039, 8)
        assert relay.get("report_text").startswith("FAULT SUMMARY")
        assert read_report(master, 37) == lines

        master.write_one(40040, 2)
        assert refusal(master.read, REPORT, 125) == 3
        assert master.error() == "INVALID FOCUS"


def test_the_other_reports():
    with running_relay(**FIXED, clock_day=0, clock_milliseconds=0, relay_alarm_flags_lsb=2) as (relay, master):
        trip_and_reclose(relay)
        master.operate(40117, "1")
        trip, opened = "1984-01-01 00:00:01.028 FAULT 1 TRIP 51A", "1984-01-01 00:00:01.078 FAULT 1 BREAKER OPEN"
        directory = ["  1 1984-01-01 00:00:01.028 TRIP 51A"]
        expected = {1: ["NONE"], 2: ["NONE"], 3: ["GROUP OVERRIDE"], 4: ["ROM FAILURE"], 7: directory, 9: directory}
        expected |= {10: [trip, opened], 11: [opened], 12: [trip, opened], 13: [trip, opened]}
        for selection, lines in expected.items():
            master.write(40039, [selection, 1])
            assert read_report(master)[1:] == lines
