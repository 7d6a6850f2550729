import time

import pytest

from relaysim import RelaysimError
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
    assert line.exchange(WRITE, len(heard)) + line.receive(timeout=0.15) == heard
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
    bench.add_fault(PLC, "delay", count=1, ms=800)
    assert line.exchange(WRITE, timeout=0.1) == b""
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
        bench.add_fault(PLC, "exception", code=6, seconds=1)
        assert refusal(master.read, 40001) == 6
        time.sleep(1)
        assert refusal(master.read, 40001) is None


def test_on_tcp_a_late_reply_keeps_its_order_and_bad_crc_spoils_the_transaction(bench):
    query = bytes.fromhex("0000 0006 01 06 0000 0007")
    with RawLine(bench.address) as line:
        bench.add_fault(PLC, "delay", count=1, ms=100)
        assert line.exchange(b"\0\1" + query + b"\0\2" + query, 24) == b"\0\1" + query + b"\0\2" + query
        bench.add_fault(PLC, "bad-crc", count=1)
        assert line.exchange(b"\0\3" + query, 12) == b"\xff\3" + query


def test_bad_crc_on_ascii_spoils_the_lrc_even_of_a_duplicate(relaysim_bench):
    bench = relaysim_bench(PLC, framing="ascii")
    bench.add_fault(PLC, "duplicate")
    bench.add_fault(PLC, "bad-crc")
    with RawLine(bench.port) as line:
        assert line.exchange(b":010600010003F5\r\n", 34) == b":0106000100030A\r\n" * 2


@pytest.mark.parametrize(
    ("kind", "options", "advice"),
    [
        ("silense", {}, "did you mean silence"),
        ("exception", {}, "needs its `code`"),
        ("silence", {"code": 2}, "for exception faults only"),
        ("silence", {"count": 1, "seconds": 1}, "give one"),
        ("silence", {"probability": 30}, "1 or less"),
        ("silence", {"registers": "10-20"}, "not a register number"),
    ],
)
def test_a_bad_fault_says_why(bench, kind, options, advice):
    with pytest.raises(RelaysimError, match=advice):
        bench.add_fault(PLC, kind, **options)
