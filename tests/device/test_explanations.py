"""The daemon says why, in the manual's terms."""

import subprocess

import pytest

from tests.support.daemons import RELAYSIM, wait_for
from tests.support.masters import Master, RawLine, refusal, rtu


@pytest.fixture
def port(tmp_path):
    return tmp_path / "port"


@pytest.mark.parametrize(
    ("frame", "reason", "hint"),
    [
        (
            "06 001E 01E0",
            "register 40031 is the second half of generator_pt_primary_voltage (DP, 40030-40031), write both",
            "",
        ),
        ("10 001E 0002 04 0000 01E0", "second half", "one register lower, from 40030"),
        ("10 07D0 0002 04 0005 0000", "42001 is read-only", "one register higher, from 42002"),
        ("10 001D 0002 04 01E0 0000", "4800000 V is out of range", "words swapped it would be 480 V"),
        ("10 07D1 0002 04 0000 0005", "gen_breaker_open_pulse_time", "send the low word first"),
        ("10 001D 0002 04 0000 2710", "above 9999", ""),
        ("06 0032 00C8", "6.0 to 12.0 V while battery_volts is 12v", ""),
        ("03 0012 0001", "40019 is write-only", ""),
        ("03 9C5E 0001", "if you mean 40030, its address on the wire is 29", ""),
        ("03 9C5F 0002", "if you mean 40032, its address on the wire is 31", ""),
        ("03 0000 007E", "126 registers read at once; the device takes 125", ""),
        ("04 0000 0001", "function 4 (read input registers) is not supported", ""),
    ],
)
def test_a_refusal_is_logged_with_its_reason(relaysim_bench, caplog, frame, reason, hint):
    with RawLine(relaysim_bench("dgc-2020").port) as line:
        assert line.exchange(rtu("01" + frame), 5)[1] & 0x80
    (record,) = caplog.records
    assert reason in record.fields["reason"]
    assert hint in record.fields.get("hint", "")
    assert record.fields["reason"] in record.getMessage()


def test_a_swapped_value_that_is_accepted_is_still_pointed_out(relaysim_bench, caplog):
    with Master(relaysim_bench("decs-250").port, baud=19200) as master:
        master.write(47621, [0x4020, 0x0000])
    assert "words swapped it would be 2.5" in caplog.text


@pytest.mark.parametrize("frame", ["06 001C 003D", "10 001C 0001 02 003D", "06 001E 01E0", "06 01F3 0001"])
def test_a_plain_mistake_draws_no_hint(relaysim_bench, caplog, frame):
    with RawLine(relaysim_bench("dgc-2020").port) as line:
        assert line.exchange(rtu("01" + frame), 5)[1] & 0x80
    (record,) = caplog.records
    assert "hint" not in record.fields


def mistakes(bench):
    (device,) = [device for port in bench.report()["ports"] for device in port["devices"]]
    return [(each["kind"], each["text"]) for each in device["mistakes"]]


def test_a_write_that_hits_no_register_is_reported_with_its_likely_target(relaysim_bench):
    bench = relaysim_bench("be1-851")
    with Master(bench.port) as master:
        master.write_one(40134, ord("T"))
    ((kind, text),) = mistakes(bench)
    assert kind == "off-by-one"
    assert text.startswith("write 40134 hits no register")
    assert "one register higher, from 40135 (wire address 134, " in text


@pytest.mark.parametrize(
    ("frame", "kind", "text"),
    [
        ("03 0063 0002", "address", "read 40100-40101 covers no assigned register"),
        ("03 000C 0001", "address", "read 40013 covers no assigned register; the nearest point is b (uint16, 40011)"),
        ("03 000B 0001", "off-by-one", "one register lower, from 40011 (wire address 10, b): off by one?"),
        ("03 9C4B 0001", "address", "if you mean b (uint16, 40011), its address on the wire is 10"),
        ("03 9C4A 0001", "address", "if you mean b (uint16, 40011), its address on the wire is 10"),
        ("03 0031 0001", "address", "function 04 would find 30050 at that address"),
        ("06 0063 0001", "address", "write 40100 hits no register, so it is acknowledged and does nothing"),
    ],
)
def test_a_query_for_nothing_but_unassigned_registers_is_reported(relaysim_bench, tmp_path, frame, kind, text):
    (tmp_path / "p.yaml").write_text(
        "rules: {unassigned_read: zero, unassigned_write: ignore}\n"
        "points: {a: {register: 40001}, b: {register: 40011}, c: {register: 30050}}"
    )
    bench = relaysim_bench(tmp_path / "p.yaml")
    with RawLine(bench.port) as line:
        assert line.exchange(rtu("01" + frame), {"03": 5 + 2 * int(frame[-1]), "06": 8}[frame[:2]])[1] < 0x80
    ((found_kind, found_text),) = mistakes(bench)
    assert found_kind == kind
    assert found_text.endswith(text)


def test_a_read_of_registers_that_the_profile_does_not_know_is_no_mistake(relaysim_bench, tmp_path):
    (tmp_path / "p.yaml").write_text(
        "reserved: [{registers: 40002, unconfirmed: true}]\npoints: {a: {register: 40001}}"
    )
    bench = relaysim_bench(tmp_path / "p.yaml")
    with Master(bench.port) as master:
        master.read(40002)
    assert mistakes(bench) == []


@pytest.mark.parametrize("size", [1, 7, 125])
def test_a_master_that_walks_through_the_map_is_not_called_off_by_one(relaysim_bench, size):
    bench = relaysim_bench("be1-851", tcp=True)
    with Master(bench.address) as master:
        for register in range(40241, 40241 + 375, size):
            refusal(master.read, register, size)
    assert [text for kind, text in mistakes(bench) if kind == "off-by-one"] == []


def test_the_report_gives_the_numbers_of_absent_units(daemon, cli, port):
    daemon("--profile", "xbl-c41a", "--pty", port)
    with RawLine(port) as line:
        line.send(rtu("07 03 0000 0001"))
        wait_for(lambda: "not on this port: 7 (1 x)" in cli("report").stdout)


def test_an_ordinary_poll_logs_nothing_unless_asked(daemon, port):
    for flags, lines in (((), 0), (("--log-traffic",), 3)):
        running = daemon("--profile", "dgc-2020", "--pty", port, "--log-format", "json", *flags)
        with Master(port) as master:
            for _ in range(3):
                master.read(40500)
        assert running.stop() == 0
        polls = [event for event in running.events() if event["event"] not in ("ready", "stopped")]
        assert [poll["values"] for poll in polls] == ["product_series_identifier=2020"] * lines


def test_the_log_is_rate_limited_and_counts_what_it_left_out(daemon, port):
    running = daemon("--profile", "dgc-2020", "--pty", port, "--baud", 115200, "--log-format", "json")

    def logged():
        return sum(1 + event.get("suppressed", 0) for event in running.events() if event["event"] == "refused")

    with Master(port, baud=115200) as master:
        sent = 0

        def is_all_counted():
            """What was left out is counted in the next line that is logged, so another query must bring one."""
            nonlocal sent
            if logged() == sent and "suppressed" in running.log:
                return True
            sent += refusal(master.read, 40019) == 2
            return False

        wait_for(is_all_counted, 60)
    refusals = [event for event in running.events() if event["event"] == "refused"]
    assert len(refusals) < sent
    assert {(event["level"], event["device"], event["cause"]) for event in refusals} == {
        ("warning", "dgc-2020", "write-only")
    }


def test_text_from_the_wire_cannot_forge_a_log_line(daemon, port):
    running = daemon("--profile", "be1-851", "--pty", port, "--log-traffic")
    with Master(port) as master:
        master.write(41291, [0x1B5B, 0x324A, 0x0A41, 0])
    running.wait_for_log(r"\x1b[2J\nA")
    assert "\x1b" not in running.log


def test_a_log_that_nobody_reads_does_not_stop_the_line(runtime_dir, port):
    command = [RELAYSIM, "run", "--profile", "xbl-c41a", "--pty", port, "--baud", "115200", "--log-traffic"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            wait_for(port.exists)
            with RawLine(port) as line:
                # Some 2 kB of log each, against a pipe of 64 kB.
                assert all(len(line.exchange(rtu("01 03 0000 007D"), 255)) == 255 for _ in range(100))
            process.terminate()
            assert process.wait(20) == 0
        finally:
            process.kill()
