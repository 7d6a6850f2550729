"""The BE1-851's data formats, templates, poll block, clock and port settings, as a master sees them."""

import time
from datetime import date, datetime

import pytest

from relaysim import Bench
from relaysim.behaviours.device_type import wire
from relaysim.clock import Clock
from relaysim.device.device import DeviceLine
from relaysim.device.hooks import Session
from relaysim.device.server import Server
from relaysim.profile.loading.loader import load_profile
from tests.support.basler import asc, fp, li
from tests.support.benches import is_unanswered
from tests.support.masters import RawLine, refusal, rtu
from tests.support.relay import NAME, RelayMaster, running_relay

GROUP, ASSIGNMENTS, BLOCK, CLOCK = 40036, 40746, 49875, 47364


def test_the_first_poll_shows_a_loaded_feeder_that_stays_in_service():
    with running_relay() as (relay, master):
        relay.advance(86400)
        assert master.floats(49726, 5) == pytest.approx([52, 50, 51, 3**0.5, 3**0.5 / 3])
        assert master.char(47388) == "C"
        assert master.read(47367, 4) == [0, 0, 0, 0x1040]
        assert master.read(47380, 6) == [0] * 6
        assert master.read(40305, 6) == [0, 0, 0, 0, 0x5632, 0]


def test_the_manuals_examples_of_each_format():
    with running_relay(phase_a_current=95800) as (relay, master):
        assert master.read(49726, 2) == [0x1C00, 0x47BB]
        master.write(40359, [0x7638, 0x0001])
        assert relay.get("timer_62_delay_1") == 95800
        master.write(41110, [0x1234, 0x5678, 0x9ABC, 0xDEF0])
        assert relay.get("breaker_block_logic_mask") == 0x123456789ABCDEF0
        relay.set(phase_ct_ratio=4660, input_1_debounce_time=132, clock_date_format="D")
        assert [master.word(register) for register in (41021, 40619, 41272)] == [0x1234, 0x0084, 0x0044]

        relay.set(global_password="PASSWORD", com2_password_security="enabled")
        master.write(40002, [0x5041, 0x5353, 0x574F, 0x5244, 0])
        assert master.read(40080, 4) == [0x5041, 0x5353, 0x574F, 0x5244]
        master.write(40080, asc("P", 4))
        assert master.read(40080, 4) == [0x5000, 0, 0, 0]


def test_settings_can_be_written_back_as_they_were_read():
    blocks = [(40036, 64), (40269, 100), (40369, 52), (40608, 18), (40746, 100), (40846, 40), (40981, 9)]
    blocks += [(41019, 4), (41092, 46), (41259, 96), (47364, 3)]
    with running_relay(setting_password="KEEP") as (relay, master):
        for register, count in blocks:
            words = master.read(register, count)
            master.write(register, words)
            assert master.read(register, count) == words
        assert relay.get("setting_password") == "KEEP"


def test_the_error_detail_gives_the_last_refusal():
    with running_relay() as (_, master):
        assert master.error() == ""
        assert refusal(master.write, 41021, [0]) == 3
        assert master.error() == "OUT OF RANGE"
        assert refusal(master.write, 49726, fp(1)) == 2
        master.write(41021, [80])
        assert master.error() == "READ ONLY"


def test_the_window_shows_each_of_four_setting_groups():
    with running_relay() as (relay, master):
        for group in range(4):
            master.write_one(GROUP, group)
            master.write(40305, fp(group + 1))
            master.write_one(40420, 10 + group)
        for group in range(4):
            master.write_one(GROUP, group)
            assert (master.floats(40305), master.word(40420)) == ([group + 1], 10 + group)
        assert refusal(master.write_one, GROUP, 4) == 3
        assert master.word(47373) == 0
        relay.bench.set(NAME, "oc_51p_pickup@3", 7)
        assert master.floats(40305) == [7]


def test_the_poll_block_mirrors_its_assignments():
    with running_relay() as (relay, master):
        master.write(ASSIGNMENTS, [9726, 9727, 0, 7388, 7366, 7365, 500])
        master.write_one(ASSIGNMENTS + 124, 1021)
        master.write(CLOCK + 1, li(95000))
        relay.advance(0.8)
        relay.set(phase_a_current=95800)
        assert master.read(BLOCK, 125) == [0x1C00, 0x47BB, 0, 67, 0x0001, 0x7638, *[0] * 118, 120]
        assert master.read(BLOCK + 3) == [67]
        master.write_one(ASSIGNMENTS + 3, 0)
        assert master.read(BLOCK + 3) == [0]
        assert refusal(master.write_one, BLOCK, 0) == 2
        assert refusal(master.write_one, ASSIGNMENTS, 9875) == 3


def test_the_poll_block_masks_passwords():
    with running_relay(global_password="SECRET") as (_, master):
        master.write(ASSIGNMENTS, [1021, 80, 81, 82, 83, 84])
        assert master.read(BLOCK, 6) == [120, *[0x2A2A] * 4, 7]
        assert master.read(BLOCK + 2, 1) == [0x2A2A]


def test_the_clock_starts_at_local_time_and_runs_over_midnight():
    before = datetime.now().date()
    with running_relay() as (relay, master):
        days = [(day - date(1984, 1, 1)).days for day in (before, datetime.now().date())]
        assert master.word(CLOCK) in days
        master.write(CLOCK, [10000, *li(86_399_000)])
        relay.advance(1.5)
        assert master.read(CLOCK, 3) == [10001, 500, 0]
        master.write_one(CLOCK, 3)
        assert master.read(CLOCK, 3) == [3, 500, 0]


def test_the_port_registers_read_the_benchs_settings(tmp_path):
    port = {"pty": tmp_path / "port", "parity": "even", "stop_bits": 2, "devices": [{"profile": NAME, "unit": 17}]}
    with Bench(config={"ports": [port]}) as bench, RelayMaster(bench.port, 17) as master:
        assert master.read(40981, 9) == [17, 0, 0, 0, 0, 1, 1, 2, 0]


def test_a_new_address_applies_after_the_reply():
    with Bench(NAME) as bench, RawLine(bench.port) as line:
        change = rtu("01 06 03D4 0009")
        assert line.exchange(change, 8) == change
        assert is_unanswered(bench, line, rtu("01 03 03D4 0001"))
        assert line.exchange(rtu("09 03 03D4 0001"), 7) == rtu("09 03 02 0009")


def test_an_address_that_is_no_unit_id_leaves_the_relay_reachable():
    with running_relay() as (_, master):
        for address in (0, 65534):
            master.write_one(40981, address)
            assert master.word(40981) == address


def test_a_new_response_delay_holds_the_reply_back():
    with running_relay() as (_, master):
        master.write_one(40987, 20)
        start = time.monotonic()
        assert master.word(40987) == 20
        assert time.monotonic() - start >= 0.2


def test_acknowledgement_registers_read_1_for_any_nonzero_write():
    with running_relay() as (_, master):
        for written, read in ((0, 0), (255, 1)):
            master.write_one(40966, written)
            assert master.word(40966) == read


def test_a_breaker_alarm_limit_depends_on_its_mode():
    with running_relay() as (_, master):
        master.write(41097, fp(50))
        assert master.floats(41097) == [0]
        for mode, taken, refused in ((1, 100, 101), (3, 20, 19), (2, 99999, 100000)):
            master.write_one(41096, mode)
            master.write(41097, fp(taken))
            assert refusal(master.write, 41097, fp(refused)) == 3
            assert master.floats(41097) == [taken]
        master.write_one(41096, 1)
        assert master.floats(41097) == [0]


def test_settings_and_control_states_outlive_a_restart(tmp_path):
    with running_relay(tmp_path) as (_, master):
        master.write_one(GROUP, 2)
        master.write(40305, fp(6.5))
        master.write(ASSIGNMENTS, [7373])
        for select, character in ((40117, "2"), (40121, "1"), (40135, "T"), (40137, "E"), (40147, "1")):
            master.operate(select, character)
        master.write_one(40119, ord("1"))
        master.write_one(40981, 5)
    with running_relay(tmp_path, unit=5) as (_, master):
        assert (master.word(GROUP), master.floats(40305)) == (0, [0])
        master.write_one(GROUP, 2)
        assert master.floats(40305) == [6.5]
        assert master.word(BLOCK) == 2
        assert "".join(map(chr, master.read(40117, 6))) == "X2X0X1"
        assert master.read(47368, 3) == [0x0080, 0, 0x4400]
        assert (master.char(40136), master.char(40148), master.word(47379)) == ("T", "1", 0x10)
        assert master.char(47388) == "C"


def test_the_port_registers_and_the_line_follow_each_other():
    line = DeviceLine(unit=3, response_delay_ms=0)
    device, _ = wire(load_profile(NAME)).assemble(NAME, Clock(), line)
    server, session = Server(device), Session("port")
    assert server.answer(bytes.fromhex("03 03D9 0003"), session) == bytes.fromhex("03 06 0000 0001 0001")
    server.answer(bytes.fromhex("10 03D9 0003 06 0002 0001 0002"), session)
    # The register cannot show a delay of 0, so writing it back must not change the delay.
    assert device.line == DeviceLine(unit=3, parity="odd", stop_bits=2, response_delay_ms=0)
    device.change_line(unit=8, response_delay_ms=50)
    assert server.answer(bytes.fromhex("03 03D4 0008"), session)[2:] == bytes.fromhex(
        "0008 0000 0000 0000 0000 0002 0005 0002"
    )
