"""Live devices, all of them started here on loopback or a PTY."""

import signal
import socket
import subprocess
from pathlib import Path

import pytest

from relaysim import Bench
from relaysim.clone.live.link import ReadOnlyLink
from relaysim.profile.loading.loader import load_profile
from relaysim.transport.settings import PortSettings
from tests.clone.support import (
    QUICK,
    Registers,
    answer,
    bench_of,
    read,
    replies,
    replies_of,
    some_reads,
    tcp_slave,
    words_of,
)
from tests.support.daemons import RELAYSIM, wait_for


def numbered(*spans):
    return {address: address + 1 for span in spans for address in span}


FLOATS = dict(enumerate(words_of("40f", *(230.5 + n for n in range(40)))))
SLAVES = {
    "holes": Registers(numbered(range(70), range(71, 130), range(200, 380))),
    "a hole first": Registers(numbered(range(100, 140))),
    "limit": Registers(numbered(range(400)), limit=32),
    "limit with 02": Registers(numbered(range(90), range(100, 400)), limit=50, over_limit=2),
    "limit over the longest block": Registers(numbered(range(20), range(30, 50)), limit=64),
    "holes with 03": Registers(numbered(range(50), range(60, 300)), limit=100, hole=3),
    "two codes": Registers(numbered(range(50), range(120, 400)), codes=dict.fromkeys(range(80, 120), 4)),
    "whole values": Registers(FLOATS | {at + 200: FLOATS[at] for at in range(20)}, whole=range(1, 400, 2)),
    "whole values and a limit": Registers(FLOATS, limit=40, whole=range(1, 80, 2)),
}


@pytest.mark.parametrize("name", SLAVES)
def test_a_master_cannot_tell_the_clone_from_the_slave(run, any_delay, name):
    slave = SLAVES[name]
    with tcp_slave(slave) as (address, asked):
        run("clone", "--tcp", address, "--registers", "40001-40400", *QUICK)
        assert len(asked) < (300 if slave.whole else 110), "holes are found by halving"
        run("compare", "p.yaml", "--tcp", address, "--registers", "40001-40400", *QUICK[:-2])
    queries = [*some_reads(0, 400), read(0, 0), read(0, 126), read(0, 1, 4)]
    assert replies_of("p.yaml", queries) == list(map(slave, queries))


def test_only_thorough_finds_a_lone_register_deep_in_a_hole(run):
    with tcp_slave(Registers(numbered(range(10), [151]))) as (address, _):
        assert "--thorough asks" in run("clone", "--tcp", address, "--registers", "40001-40200", *QUICK).stderr
        run("clone", "--tcp", address, "--registers", "40001-40200", *QUICK, "--force", "--thorough")
    assert replies_of("p.yaml", [read(151, 1)]) == [answer([152])]


def test_a_device_that_ignores_holes_is_busy_at_first_and_closes_after_each_reply(run):
    slave, busy = Registers(numbered(range(6)), hole=None), [b"\x83\x06"]
    with tcp_slave(lambda pdu: busy.pop() if busy else slave(pdu), once=True) as (address, _):
        assert "count as refused with 02" in run("clone", "--tcp", address, "--registers", "40001-40008", *QUICK).stderr
    assert replies_of("p.yaml", [read(0, 6), read(6, 1)]) == [answer([1, 2, 3, 4, 5, 6]), b"\x83\x02"]


def test_only_reads_of_the_given_unit_and_registers_are_sent_and_never_of_marked_points(run):
    Path("base.yaml").write_text(
        "points:\n  pin: {register: 40021, type: string(8), secret: true}\n"
        "  next_event: {register: 40101, changed_by_read: true}\n  level: {register: 40011, type: float}\n"
    )
    with tcp_slave(Registers(numbered(range(400)))) as (address, asked):
        live = ("--tcp", address, "--registers", "40011-40300", "--unit", 7, "--pause", 0)
        assert "pin, next_event" in run("clone", *live, "--extends", "base.yaml", "-o", "p.yaml").stderr
        run("compare", "base.yaml", *live, code=1)
    assert {(unit, len(pdu), pdu[0] in (1, 2, 3, 4)) for unit, pdu in asked} == {(7, 5, True)}
    touched = {int.from_bytes(pdu[1:3]) + n for _, pdu in asked for n in range(int.from_bytes(pdu[3:]))}
    assert touched == set(range(10, 300)) - {20, 21, 22, 23, 100}


def test_the_link_sends_no_other_function_and_no_broadcast(run):
    with tcp_slave(Registers({0: 1})) as (address, asked):
        with ReadOnlyLink(PortSettings("tcp", address, "mbap"), 1, 0, 5) as link:
            for function in set(range(256)) - {1, 2, 3, 4}:
                with pytest.raises(ValueError, match="never sent"):
                    link.read(function, 0, 1)
            assert link.read(3, 0, 1).reply == answer([1])
        refusal = run("clone", "--tcp", address, "--unit", 0, "--registers", 40001, "-o", "p.yaml", code=1)
    assert ("broadcast" in refusal.stderr, asked) == (True, [(1, read(0, 1))])


def test_an_absent_device_gets_a_clear_error(run):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        live = ("--tcp", f"127.0.0.1:{closed.getsockname()[1]}", "--registers", 40001)
        assert "cannot connect" in run("clone", *live, *QUICK, code=1).stderr
    with tcp_slave(lambda pdu: b"\x83\x0b") as (address, _):
        assert "does not answer" in run("clone", "--tcp", address, "--registers", 40001, *QUICK, code=1).stderr
    assert not Path("p.yaml").exists()


def test_a_lost_link_keeps_what_was_read(run):
    slave = Registers(numbered(range(1000)))
    with tcp_slave(lambda pdu: slave(pdu) if len(asked) <= 3 else None, once=True) as (address, asked):
        assert (
            "stopped answering" in run("clone", "--tcp", address, "--registers", "40001-41000", *QUICK, code=1).stderr
        )
    assert replies_of("p.yaml", [read(249, 1)]) == [answer([250])]


def test_ctrl_c_ends_a_recording_and_keeps_it(tmp_path):
    with tcp_slave(lambda pdu: Registers({0: len(asked), 1: 5})(pdu)) as (address, asked):
        arguments = ["clone", "--tcp", address, "--registers", "40001-40002", "--record", "r.csv", *map(str, QUICK)]
        with subprocess.Popen([RELAYSIM, *arguments, "--pause", "5"], cwd=tmp_path) as process:
            try:
                wait_for(lambda: len(asked) > 20)
            finally:
                process.send_signal(signal.SIGINT)
    rows = (tmp_path / "r.csv").read_text().splitlines()
    assert (process.returncode, rows[0], len(rows) > 10) == (0, "time,holding_40001", True)


# Ranges without a clock, or any other point that changes by itself.
OUR_DEVICES = {"be1-851": (9600, 9830), "decs-250": (7200, 7700), "dgc-2020": (0, 600), "xbl-c41a": (10000, 10400)}
VALUES = {"be1-851": {"phase_a_current": 123}, "dgc-2020": {"fuel_level": 40}, "xbl-c41a": {"410101": 77}}


@pytest.mark.parametrize(
    ("port", "extends"), [("tcp", False), ("tcp", True), pytest.param("pty", False, marks=pytest.mark.long)]
)
@pytest.mark.parametrize("name", OUR_DEVICES)
def test_our_own_devices(run, name, port, extends):
    low, high = OUR_DEVICES[name]
    with Bench(name, tcp=True, manual_clock=True, values=VALUES.get(name)) as bench:
        source = ("--tcp", "{}:{}".format(*bench.address)) if port == "tcp" else ("--serial", bench.port)
        extra = ("--extends", name, "--bench", "bench.yaml") if extends else ()
        run("clone", *source, "--registers", f"4{low + 1:05}-4{high:05}", "--thorough", *QUICK, *extra)
        queries = [*some_reads(low, high), read(low, 0), read(low, 126)]
        expected = replies(bench.address, queries)
    with bench_of("bench.yaml") if extends else Bench(Path("p.yaml").resolve(), tcp=True) as clone:
        assert replies(clone.address, queries) == expected


@pytest.mark.parametrize("framing", ["rtu", "ascii"])
def test_a_serial_device_with_its_delay(run, framing):
    with Bench("xbl-c41a", values={"40002": 9}, response_delay=30, framing=framing) as bench:
        run("clone", "--serial", bench.port, "--framing", framing, "--registers", "40001-40004,00001-00020", *QUICK)
    assert load_profile(Path("p.yaml")).rules.response_delay >= 25
    assert replies_of("p.yaml", [read(0, 2), read(0, 9, 1)]) == [answer([0, 9]), b"\1\2\0\0"]
