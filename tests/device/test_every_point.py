"""Walks every point of every shipped profile with pymodbus. Limits come from the profile; the bytes are made here."""

import math
import struct

import pytest

from tests.support.basler import asc, fp
from tests.support.masters import Master, refusal
from tests.support.rig import shipped

PROFILES = ("be1-851", "decs-250", "dgc-2020")
PARTIAL_WRITES_REFUSED = {"be1-851": {"numbers"}, "decs-250": {"numbers", "strings"}, "dgc-2020": {"numbers"}}
# Commands that the manuals have reading a code which may not be written.
READS_ANOTHER_CODE = ("exit", "select_", "operate_", "operating_mode_select")
INTEGER_LIMITS = {
    **{f"uint{bits}": (0, 2**bits - 1) for bits in (16, 32)},
    **{f"int{bits}": (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for bits in (16, 32)},
    **dict.fromkeys(("uint8", "char"), (0, 65535)),
    "dp": (0, 655359999),
}


def words_of(kind, raw, size):
    """All three devices send the low word first."""
    if kind == "float":
        return fp(raw)
    if kind == "dp":
        return list(divmod(raw, 10000))
    if isinstance(raw, str):
        return asc(raw, size)
    return [raw >> 16 * index & 0xFFFF for index in range(size)]


def neighbour(kind, raw, direction):
    if kind != "float":
        return raw + direction
    if raw == 0:
        return direction * 1e-40
    (pattern,) = struct.unpack(">I", struct.pack(">f", raw))
    return struct.unpack(">f", struct.pack(">I", pattern + direction * int(math.copysign(1, raw))))[0]


@pytest.fixture(params=PROFILES)
def name(request):
    return request.param


@pytest.fixture
def bench(relaysim_bench, name):
    return relaysim_bench(name, tcp=True, manual_clock=True)


@pytest.fixture
def master(bench):
    with Master(bench.address) as master:
        yield master


def registers(name, accesses):
    points = shipped(name).profile.points.values()
    return [(40001 + p.address, p) for p in points if p.register and p.access in accesses]


def test_every_point_reads_unless_it_is_write_only(name, master):
    verdicts = {p.name: refusal(master.read, register, min(p.words, 125)) for register, p in registers(name, "r rw w")}
    assert verdicts == {p.name: 2 if p.access == "w" else None for _, p in registers(name, "r rw w")}


def test_every_read_only_point_refuses_a_write(name, master):
    verdicts = {refusal(master.write, register, [0] * min(p.words, 100)) for register, p in registers(name, ["r"])}
    assert verdicts == {2}


def test_every_partial_write_is_refused_where_the_manual_says(name, master):
    for register, point in registers(name, ["rw", "w"]):
        expected = 2 if point.format.family in PARTIAL_WRITES_REFUSED[name] else None
        words = master.read(register, point.words) if point.words > 1 else []
        for offset, word in enumerate(words):
            assert refusal(master.write_one, register + offset, word) == expected, point.name
        for offset, part in ((0, words[:-1]), (1, words[1:])) if words else ():
            assert refusal(master.write, register + offset, part) == expected, point.name


def test_every_writable_block_can_be_written_back_as_read(name, master):
    blocks = []
    for register, point in sorted(registers(name, ["rw"]), key=lambda pair: pair[0]):
        if point.command and point.name.startswith(READS_ANOTHER_CODE):
            continue
        if blocks and sum(blocks[-1]) == register and blocks[-1][1] + point.words <= 100:
            blocks[-1][1] += point.words
        else:
            blocks.append([register, point.words])
    assert len(blocks) > 5
    for register, count in blocks:
        words = master.read(register, count)
        assert refusal(master.write, register, words) is None, register
        assert master.read(register, count) == words, register


def test_limits_are_accepted_and_one_beyond_is_refused(name, bench, master):
    walked = 0
    for register, point in registers(name, ["rw", "w"]):
        kind = point.format.name
        cases = point.ranges.items() or [(None, point.spans)]
        for setting, spans in cases if point.spans or point.values or point.ranges else ():
            bench.reset(name)
            if point.range_by:
                bench.set(name, point.range_by.name, point.range_by.to_value(setting))
            good = [*(end for span in spans for end in span), *point.values]
            beyond = ["ZZ"] if point.is_text else [neighbour(kind, raw, side) for raw in good for side in (-1, 1)]
            lowest, highest = INTEGER_LIMITS.get(kind, (-math.inf, math.inf))
            for raw in beyond:
                is_legal = raw in good or any(low <= raw <= high for low, high in spans)
                if not is_legal and (point.is_text or lowest <= raw <= highest):
                    assert refusal(master.write, register, words_of(kind, raw, point.words)) == 3, (point.name, raw)
            for raw in good:
                if point.name.startswith("operate_"):
                    bench.reset(name)
                    bench.set(name, "override_enabled", True)
                    master.write_one(register - 1, raw)
                # Unit 255 reaches the device whatever address this very write gives it.
                master.unit = 255
                assert refusal(master.write, register, words_of(kind, raw, point.words)) is None, (point.name, raw)
                walked += 1
    assert walked > 50
