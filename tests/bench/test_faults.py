import socket
import time

import pytest

from relaysim import RelaysimError
from tests.support.benches import is_unanswered
from tests.support.daemons import wait_for
from tests.support.masters import Master, RawLine, refusal, rtu

WRITE = rtu("01 06 0000 0007")
READ, ZERO = rtu("01 03 0001 0001"), rtu("01 03 02 0000")
PLC = "xbl-c41a"


@pytest.fixture
def bench(relaysim_bench):
    return relaysim_bench(PLC, tcp=True, baud=115200)


@pytest.fixture
def line(bench):
    with RawLine(bench.port) as line:
        yield line


@pytest.mark.parametrize(
    ("kind", "options", "heard", "written"),
    [
        ("silence", {}, b"", False),
        ("silence", {"carry_out": True}, b"", True),
        ("exception", {"code": 6}, rtu("01 86 06"), False),
        ("exception", {"code": 4, "carry_out": True}, rtu("01 86 04"), True),
        ("delay", {"ms": 50}, WRITE, True),
        ("bad-crc", {}, WRITE[:-1] + bytes([WRITE[-1] ^ 0xFF]), True),
        ("truncate", {}, WRITE[:4], True),
        ("truncate", {"bytes": 100}, WRITE[:7], True),
        ("split", {}, WRITE, True),
        ("wrong-unit", {}, rtu("02 06 0000 0007"), True),
        ("wrong-unit", {"unit": 9}, rtu("09 06 0000 0007"), True),
        ("duplicate", {}, WRITE * 2, True),
    ],
)
def test_each_kind_and_whether_its_write_is_done(bench, line, kind, options, heard, written):
    bench.add_fault(PLC, kind, count=1, **options)
    assert bench.status()["faults"][0]["carry_out"] is written
    line.send(WRITE)
    wait_for(lambda: bench.status()["ports"][0]["queries"])
    assert line.receive(len(heard)) + line.receive(timeout=0.15) == heard
    assert bench.get(PLC, "40001") == (7 if written else 0)
    assert line.exchange(READ, 7) == ZERO
    assert bench.status()["faults"] == []


def test_noise_comes_before_the_reply_and_repeats_under_a_seed(bench, line):
    replies = []
    for seed in (1, 1, 2):
        bench.add_fault(PLC, "noise", count=1, seed=seed, bytes=5)
        replies.append(line.exchange(READ, 12))
    assert [reply[5:] for reply in replies] == [ZERO] * 3
    assert replies[0] == replies[1] != replies[2]


def test_a_split_reply_pauses_and_a_late_one_outlives_the_next_query(bench, line):
    bench.add_fault(PLC, "split", count=1, ms=200, bytes=3)
    sent = time.monotonic()
    assert line.exchange(READ, 3) + line.receive(4) == ZERO
    assert time.monotonic() - sent >= 0.2
    bench.add_fault(PLC, "delay", count=1, ms=2500)
    assert is_unanswered(bench, line, WRITE)
    assert line.exchange(READ, 15) == ZERO + WRITE


def test_counts_are_exact_also_beside_other_faults(bench):
    bench.add_fault(PLC, "exception", code=6, count=3)
    bench.add_fault(PLC, "exception", code=4, count=2)
    with Master(bench.address) as master:
        assert [refusal(master.read, 40001) for _ in range(7)] == [6, 6, 6, 4, 4, None, None]


def test_a_random_fault_repeats_under_its_seed_which_is_always_shown(bench):
    def pattern(**options):
        bench.clear_faults()
        bench.add_fault(PLC, "exception", code=6, probability=0.3, **options)
        with Master(bench.address) as master:
            return [refusal(master.read, 40001) for _ in range(200)]

    assert 40 < pattern(seed=1).count(6) < 80
    assert pattern() == pattern(seed=bench.status()["faults"][0]["seed"]) != pattern(seed=-1)


def test_a_fault_is_limited_by_function_registers_and_time(bench):
    bench.add_fault(PLC, "exception", code=4, function=3, registers="40010-40012")
    with Master(bench.address) as master:
        assert [refusal(master.read, *run) for run in ((40001, 9), (40001, 10), (40012, 5), (40013, 1))] == [
            None,
            4,
            4,
            None,
        ]
        assert refusal(master.write_one, 40010, 1) is None
        bench.add_fault(PLC, "exception", code=6, seconds=600)
        assert refusal(master.read, 40001) == 6
        bench.clear_faults()
        bench.add_fault(PLC, "exception", code=6, seconds=0.2)
        wait_for(lambda: refusal(master.read, 40001) is None)


def test_on_tcp_a_late_reply_keeps_its_order_and_bad_crc_corrupts_the_transaction(bench):
    query = bytes.fromhex("0000 0006 01 06 0000 0007")
    with RawLine(bench.address) as line:
        bench.add_fault(PLC, "delay", count=1, ms=100)
        assert line.exchange(b"\0\1" + query + b"\0\2" + query, 24) == b"\0\1" + query + b"\0\2" + query
        bench.add_fault(PLC, "bad-crc", count=1)
        assert line.exchange(b"\0\3" + query, 12) == b"\xff\3" + query


def test_bad_crc_on_ascii_corrupts_the_lrc_even_of_a_duplicate(relaysim_bench):
    bench = relaysim_bench(PLC, framing="ascii")
    bench.add_fault(PLC, "duplicate")
    bench.add_fault(PLC, "bad-crc")
    with RawLine(bench.port) as line:
        assert line.exchange(b":010600010003F5\r\n", 34) == b":0106000100030A\r\n" * 2


@pytest.mark.parametrize(
    ("kind", "options"), [("silence", {}), ("exception", {"code": 4}), ("delay", {}), ("noise", {})]
)
def test_a_fault_never_triggers_on_a_broadcast(bench, line, kind, options):
    bench.add_fault(PLC, kind, count=1, **options)
    line.send(rtu("00 06 0000 0007"))
    wait_for(lambda: bench.status()["ports"][0]["queries"])
    assert bench.get(PLC, "40001") == 7
    assert [fault["struck"] for fault in bench.status()["faults"]] == [0]


@pytest.mark.parametrize(
    ("options", "query", "reply"),
    [
        ({}, "01 03 0000 0003", "01 03 04 0007 0000"),
        ({"missing": 2}, "01 03 0000 0003", "01 03 02 0007"),
        ({"missing": 9}, "01 04 0000 0003", "01 04 00"),
        ({}, "01 01 0000 0010", "01 01 01 00"),
    ],
)
def test_a_short_reply_is_well_formed_and_only_a_read_triggers_it(bench, line, options, query, reply):
    bench.add_fault(PLC, "short", count=1, **options)
    assert line.exchange(WRITE, 8) == WRITE
    assert line.exchange(rtu("01 03 FFFF 0001"), 5) == rtu("01 83 02")
    assert line.exchange(rtu(query), len(rtu(reply))) == rtu(reply)
    assert line.exchange(READ, 7) == ZERO


@pytest.mark.parametrize("carry_out", [False, True])
def test_disconnect_closes_the_connection_that_asked_and_leaves_the_serial_line_alone(bench, line, carry_out):
    bench.add_fault(PLC, "disconnect", count=1, carry_out=carry_out)
    assert line.exchange(READ, 7) == ZERO
    with socket.create_connection(bench.address, 5) as client, Master(bench.address) as other:
        client.sendall(bytes.fromhex("0001 0000 0006 01 06 0000 0007  0002 0000 0006 01 06 0001 0007"))
        assert client.recv(100) == b""
        assert other.read(40001, 2) == [7 * carry_out, 0]


def is_refused(address):
    try:
        socket.create_connection(address, 5).close()
    except ConnectionRefusedError:
        return True
    return False


def test_refuse_stops_listening_until_it_is_cleared_or_ends_and_open_connections_go_on(bench):
    with Master(bench.address) as master:
        for _ in range(2):
            assert master.read(40001) == [0]
            bench.add_fault(PLC, "refuse")
            assert is_refused(bench.address)
            assert master.read(40001) == [0]
            bench.clear_faults()
            assert not is_refused(bench.address)
    bench.add_fault(PLC, "refuse", seconds=600)
    assert is_refused(bench.address)
    bench.clear_faults()
    bench.add_fault(PLC, "refuse", seconds=0.2)
    wait_for(lambda: not is_refused(bench.address))
    with Master(bench.address) as master:
        assert master.read(40001) == [0]


def test_refuse_with_a_count_resets_that_many_connections(bench):
    bench.add_fault(PLC, "refuse", count=2)
    for _ in range(2):
        with pytest.raises(ConnectionResetError), socket.create_connection(bench.address, 5) as client:
            client.recv(1)
    with Master(bench.address) as master:
        assert master.read(40001) == [0]


def test_refuse_in_a_bench_file_holds_from_the_start(relaysim_bench):
    device = {"profile": PLC, "unit": 1, "faults": [{"kind": "refuse"}]}
    assert is_refused(relaysim_bench(config={"ports": [{"tcp": 0, "devices": [device]}]}).address)


def test_a_fault_of_connections_needs_a_port_that_has_them(relaysim_bench):
    with pytest.raises(RelaysimError, match="acts on connections"):
        relaysim_bench(PLC).add_fault(PLC, "disconnect")


@pytest.mark.parametrize(
    ("kind", "options", "advice"),
    [
        ("silense", {}, "did you mean silence"),
        ("exception", {}, "needs its `code`"),
        ("silence", {"code": 2}, "for exception faults only"),
        ("silence", {"count": 1, "seconds": 1}, "give one"),
        ("silence", {"probability": 30}, "1 or less"),
        ("refuse", {"function": 3}, "before any query"),
        ("silence", {"registers": "10-20"}, "not a register number"),
    ],
)
def test_a_bad_fault_says_why(bench, kind, options, advice):
    with pytest.raises(RelaysimError, match=advice):
        bench.add_fault(PLC, kind, **options)
