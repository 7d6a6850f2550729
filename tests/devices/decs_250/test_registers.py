"""The DECS-250's data formats, log-in, clock and completion example, as a master sees them."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from relaysim import Bench
from relaysim.profile.loading.loader import load_profile
from tests.support.basler import BaslerMaster, asc
from tests.support.daemons import ROOT, wait_for
from tests.support.masters import refusal

DECS = "decs-250"
COMPLETED = ROOT / "configs/profiles/decs-250-completed.yaml"
LOGIN, LOGOUT, ACCESS = 40500, 40517, 40520
A_COMMAND, A_SETTING = 47579, 47580
NONE, READ, CONTROL, SETTING, ADMINISTRATOR = 0, 1, 2, 4, 6


@pytest.fixture
def bench() -> Iterator[Bench]:
    with Bench(DECS, values={"unsecured_access": "read"}, manual_clock=True, tcp=True) as bench:
        yield bench


@pytest.fixture
def master(bench: Bench) -> Iterator[BaslerMaster]:
    with BaslerMaster(bench.address) as master:
        yield master


def log_in(master: BaslerMaster, credentials: str = "A|A") -> None:
    master.write(LOGIN, asc(credentials, 17))


def access(master: BaslerMaster) -> int:
    return master.long(ACCESS)


def extension(folder: Path, body: str) -> Path:
    path = folder / "own.yaml"
    path.write_text(f"name: {DECS}\nextends: {DECS}\n{body}\n")
    return path


@pytest.mark.parametrize(
    ("point", "value", "register", "words"),
    [
        ("gen_pt_primary", 95800, 47503, [0x1C00, 0x47BB]),
        ("reserved_47546", 4660, 47546, [0x1234]),
        ("reserved_47052", 132, 47052, [0x0084]),
        ("auxiliary_input", "n/a", 47283, [0xFFFF, 0xFFFF]),
        ("binary_points_40900.rf_trig", 1, 40900, [0x0001]),
    ],
)
def test_values_lie_in_registers_as_in_the_manuals_examples(bench, master, point, value, register, words):
    bench.set(DECS, point, value)
    assert master.read(register, len(words)) == words


def test_a_shorter_string_clears_the_rest_of_its_field(bench, master):
    bench.set(DECS, "serial_number", "PASSWORD")
    assert master.read(40193, 4) == [0x5041, 0x5353, 0x574F, 0x5244]
    bench.set(DECS, "serial_number", "P")
    assert master.read(40193, 4) == [0x5000, 0, 0, 0]


def test_the_manuals_float_and_uint32_are_written_low_word_first(tmp_path):
    # No known Uint32 register takes the example's value.
    profile = extension(tmp_path, "points: {counter: {register: 49001, type: uint32}}")
    with Bench(str(profile)) as bench, BaslerMaster(bench.port) as master:
        master.write(49001, [0x7638, 0x0001])
        master.write(47503, [0x1C00, 0x47BB])
        assert (bench.get(DECS, "counter"), bench.get(DECS, "gen_pt_primary")) == (95800, 95800)


def test_both_forms_of_the_model_name_agree(master):
    assert master.text(40001, 32) == bytes(master.read(47001, 9)).decode().strip() == "DECS-250"


def test_date_and_time_run_across_midnight(bench, master):
    def now() -> datetime:
        return datetime.fromisoformat(f"{master.text(40161, 8)} {master.text(40169, 8)}")

    before = now()
    bench.advance(86400 + 61)
    assert now() - before == timedelta(days=1, seconds=61)


def test_a_port_has_setting_access_by_default():
    with Bench(DECS) as bench, BaslerMaster(bench.port) as master:
        master.write_one(A_SETTING, 1)
        assert (access(master), master.read(A_SETTING, 1)) == (SETTING, [1])


def test_log_in_opens_a_serial_port_and_log_out_closes_it(bench):
    with BaslerMaster(bench.port) as master:
        assert (access(master), refusal(master.write_one, A_SETTING, 1)) == (READ, 1)
        log_in(master)
        master.write_one(A_SETTING, 1)
        assert access(master) == ADMINISTRATOR
        assert master.read(LOGIN, 20) == [0] * 20
        master.write(LOGOUT, [0, 0, 0])
        assert (access(master), refusal(master.write_one, A_SETTING, 0)) == (READ, 1)
        assert master.read(A_SETTING, 1) == [1]


@pytest.mark.parametrize("credentials", ["A|B", "B|A", "a|a", "A", "A|A|A", "|"])
def test_wrong_credentials_are_acknowledged_and_give_nothing(master, credentials):
    log_in(master, credentials)
    assert access(master) == READ


def test_part_of_the_log_in_or_log_out_string_is_refused(master):
    assert refusal(master.write, LOGIN, [0x417C, 0x4100]) == 2
    assert access(master) == READ
    log_in(master)
    assert refusal(master.write_one, LOGOUT, 1) == 2
    assert access(master) == ADMINISTRATOR


def test_control_access_allows_commands_but_no_settings(bench, master):
    for point, value in {"user_name": "shift", "user_password": "N1ght|x", "user_access": "control"}.items():
        bench.set(DECS, point, value)
    assert refusal(master.write_one, A_COMMAND, 1) == 1
    log_in(master, "shift|N1ght|x")
    master.write_one(A_COMMAND, 1)
    assert (access(master), refusal(master.write_one, A_SETTING, 1)) == (CONTROL, 1)


def test_the_secured_level_caps_a_log_in(bench, master):
    bench.set(DECS, "secured_access", "control")
    log_in(master)
    assert access(master) == CONTROL


def test_without_access_only_the_security_registers_answer(bench, master):
    bench.set(DECS, "current_access", "no_access")
    assert (access(master), refusal(master.read, 47251, 2), refusal(master.read, 40300, 1)) == (NONE, 1, 1)
    log_in(master)
    assert master.text(40001, 4) == "DECS-250"


def test_a_log_in_lapses_after_the_last_query(bench, master):
    log_in(master)
    for _ in range(3):
        bench.advance(299)
        assert access(master) == ADMINISTRATOR
    bench.advance(300)
    assert access(master) == READ


def test_while_one_port_is_logged_in_the_others_only_read(bench, master):
    bench.set(DECS, "unsecured_access", "setting")
    with BaslerMaster(bench.port) as serial, BaslerMaster(bench.address) as other:
        log_in(master)
        log_in(other)
        assert [access(each) for each in (master, other, serial)] == [ADMINISTRATOR, READ, READ]
        assert refusal(serial.write_one, A_COMMAND, 1) == 1
        master.write(LOGOUT, [0x5900, 0, 0])
        assert [access(each) for each in (master, other, serial)] == [READ, ADMINISTRATOR, READ]
        other.write(LOGOUT, [0x5900, 0, 0])
        assert access(serial) == SETTING


def test_queries_on_another_port_do_not_keep_a_log_in_alive(bench, master):
    log_in(master)
    with BaslerMaster(bench.address) as other:
        for _ in range(2):
            bench.advance(150)
            assert access(other) == READ
    assert access(master) == READ


def test_closing_a_connection_logs_out(bench):
    bench.set(DECS, "unsecured_access", "setting")
    with BaslerMaster(bench.address) as first:
        log_in(first)
    with BaslerMaster(bench.port) as second:
        wait_for(lambda: access(second) == SETTING)


def test_wrong_log_ins_lock_all_ports_out_for_a_time(bench, master):
    with BaslerMaster(bench.address) as other:
        for _ in range(5):
            log_in(other, "A|B")
    bench.advance(59)
    log_in(master)
    assert access(master) == READ
    bench.advance(1)
    log_in(master)
    assert access(master) == ADMINISTRATOR


def test_old_failures_and_writing_back_zeros_count_for_nothing(bench, master):
    for _ in range(4):
        log_in(master, "A|B")
    bench.advance(61)
    log_in(master, "A|B")
    for _ in range(5):
        master.write(LOGIN, master.read(LOGIN, 17))
    log_in(master)
    assert access(master) == ADMINISTRATOR


def test_the_completion_example_adds_changes_and_removes():
    with Bench(str(COMPLETED), manual_clock=True, tcp=True) as bench, BaslerMaster(bench.address) as master:
        assert master.read(49001, 8) == [0, 0x40A0] + [0, 0x4120] * 3  # 5.0, and 10.0 three times
        master.write(49011, [0, 0x42D2])  # 105.0
        bench.advance(10)
        assert bench.get("decs-250-completed", "gen_voltage_avg_ll") == pytest.approx(504)
        assert refusal(master.write, 47621, [0, 0x40E0]) == 3  # 7.0
        assert refusal(master.write_one, 48078, 1) == refusal(master.write, 47511, [0, 0]) == 2
        assert master.text(40161, 8).count("/") == 2


def test_the_completion_example_confirms_a_point_and_marks_its_placeholders():
    shipped, completed = load_profile(DECS), load_profile(COMPLETED)
    assert shipped.points["start_stop_toggle"].unconfirmed
    assert not completed.points["start_stop_toggle"].unconfirmed
    assert "unassigned_write" in shipped.assumed.keys() - completed.assumed.keys()
    known = {point.register for point in shipped.points.values()}
    added = [point for point in completed.points.values() if point.register not in known]
    assert len(added) == 5
    assert all("placeholder" in point.unconfirmed for point in added)
