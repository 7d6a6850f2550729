"""A shared serial line, on a real PTY of the installed command."""

import contextlib
import socket
import threading
import time

import pytest

from tests.support.benches import write
from tests.support.daemons import wait_for
from tests.support.line_cases import CASES, QUERY, REPLY, play
from tests.support.masters import Master, RawLine, rtu

T35 = 3.5 * 11 / 9600


@pytest.fixture
def start(daemon, tmp_path):
    def start_bench(options="", devices="{profile: xbl-c41a, unit: 1}"):
        port = f"{{pty: {tmp_path}/port, {options + ', ' if options else ''}devices: [{devices}]}}"
        return daemon(write(tmp_path / "bench.yaml", f"ports: [{port}]")), tmp_path / "port"

    return start_bench


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_line_case(relaysim_bench, case):
    # More patience than the default, so that a busy test machine cannot stretch a 16 ms pause past it.
    with RawLine(relaysim_bench("xbl-c41a", timing="tolerant", patience=150).port) as line:
        heard, expected = play(case, line)
        assert heard == expected
        assert line.exchange(QUERY, len(REPLY)) == REPLY


def delays(line, polls):
    """Measured from before the write, so a slow test machine can only make them longer."""
    result = []
    for _ in range(polls):
        sent = time.monotonic()
        first = line.exchange(QUERY, 1)
        result.append(time.monotonic() - sent)
        assert first + line.receive(len(REPLY) - 1) == REPLY
    return result


def test_no_reply_comes_before_the_silence_even_on_a_busy_loop(start):
    running, port = start("tcp: 0")
    done = threading.Event()

    def hammer():
        with socket.create_connection(running.address) as client, contextlib.suppress(OSError):
            while not done.is_set():
                client.sendall(bytes.fromhex("0001 0000 0006 01 03 0000 007D") * 20)
                client.recv(1 << 16)

    load = threading.Thread(target=hammer)
    load.start()
    try:
        with RawLine(port) as line:
            assert min(delays(line, 300)) >= T35
    finally:
        done.set()
        load.join()


def test_the_response_delay_comes_on_top_of_the_silence(start):
    with RawLine(start("response_delay: 25")[1]) as line:
        assert min(delays(line, 10)) >= T35 + 0.025


def test_strict_is_the_default_and_the_log_says_why_a_paused_frame_was_dropped(start):
    running, port = start()
    with RawLine(port) as line:
        line.send(QUERY[:4])
        running.wait_for_log("bad CRC")
        assert line.exchange(QUERY[4:]) == b""
    running.wait_for_log("split a good frame")


def test_a_broadcast_is_stored_by_every_unit(start):
    _, port = start(devices="{profile: xbl-c41a, unit: 1}, {profile: xbl-c41a, unit: 2}")
    with RawLine(port) as line:
        assert line.exchange(rtu("00 06 0001 0003")) == b""
        assert line.exchange(rtu("01 03 0001 0001"), 7) == rtu("01 03 02 0003")
        assert line.exchange(rtu("02 03 0001 0001"), 7) == rtu("02 03 02 0003")


def test_a_reply_gives_way_to_the_masters_next_frame(relaysim_bench):
    bench = relaysim_bench("xbl-c41a", response_delay=700)
    with RawLine(bench.port) as line:
        line.send(rtu("01 06 0005 0007"))
        wait_for(lambda: bench.status()["ports"][0]["queries"])
        assert line.exchange(rtu("01 03 0005 0001"), 7) == rtu("01 03 02 0007")
    assert bench.status()["ports"][0]["dropped"] == {"reply-overtaken": 1}


def test_a_break_after_a_query_does_not_cost_its_reply(relaysim_bench):
    bench = relaysim_bench("xbl-c41a", response_delay=300, timing="tolerant")
    with RawLine(bench.port) as line:
        line.send(QUERY)
        wait_for(lambda: bench.status()["ports"][0]["queries"])
        assert line.exchange(b"\0", len(REPLY)) == REPLY


def test_an_adapter_that_hears_itself(start):
    write_one = rtu("01 06 0005 0007")
    with RawLine(start("echo: true, baud: 1200")[1]) as line:
        for _ in range(2):
            assert line.exchange(write_one, 8) == write_one
            assert line.exchange(write_one) == b""


def test_wire_speed_takes_as_long_as_the_wire(start):
    _, port = start("wire_speed: true")
    with RawLine(port) as line:
        sent = time.monotonic()
        assert line.exchange(rtu("01 03 0000 007D"), 255) == rtu("01 03 FA" + "00" * 250)
        assert time.monotonic() - sent >= (8 + 255) * 10 / 9600 + T35
    with Master(port) as master:
        assert master.read(40001, 20) == [0] * 20


def test_ascii_on_a_port(start):
    with RawLine(start("framing: ascii")[1]) as line:
        assert line.exchange(b":0103006B00038F\r\n") == b""
        assert line.exchange(b"junk:0103006B00038E\r\n", 23) == b":010306000000000000F6\r\n"
