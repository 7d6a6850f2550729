import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relaysim.modbus.framing import Drop, Frame, silence_time
from relaysim.modbus.rtu import RtuFramer
from tests.support.line_cases import CASES, QUERY
from tests.support.masters import rtu

MS = 1_000_000
frames = st.builds(rtu, st.binary(min_size=2, max_size=254))


def run(framer, bursts, pause):
    """Drives the framer as a port does: each deadline that falls before the next burst is met."""
    events, now = [], 0
    for burst in [*bursts, None]:
        now += pause if burst else 10_000 * MS
        while framer.deadline is not None and framer.deadline <= now:
            events += framer.expire(framer.deadline)
        if burst:
            events += framer.feed(burst, now)
    return events


def heard(events):
    return [rtu(bytes([event.unit]) + event.pdu) for event in events if isinstance(event, Frame)]


@pytest.mark.parametrize(
    ("unit", "pdu", "frame"),
    [
        (2, "07", "02 07 41 12"),
        (1, "03 006B 0003", "01 03 00 6B 00 03 74 17"),
        (1, "03 06 022B 0000 0064", "01 03 06 02 2B 00 00 00 64 05 7A"),
        (1, "08 0000 A537", "01 08 00 00 A5 37 DA 8D"),
        (0, "06 0001 0003", "00 06 00 01 00 03 99 DA"),
        (1, "81 02", "01 81 02 C1 91"),
    ],
)
def test_the_standards_frames(unit, pdu, frame):
    assert RtuFramer(9600).encode(unit, bytes.fromhex(pdu)) == bytes.fromhex(frame)
    (event,) = run(RtuFramer(9600), [bytes.fromhex(frame)], MS)
    assert (event.unit, event.pdu) == (unit, bytes.fromhex(pdu))


@pytest.mark.parametrize(
    ("baud", "ms"), [(1200, 32.083), (2400, 16.042), (4800, 8.021), (9600, 4.010), (19200, 2.005), (38400, 1.75)]
)
def test_a_frame_ends_after_three_and_a_half_characters_and_not_before(baud, ms):
    framer = RtuFramer(baud)
    assert framer.feed(QUERY, 0) == []
    assert framer.deadline / MS == pytest.approx(ms, abs=0.001)
    assert framer.expire(framer.deadline - 1) == []
    assert heard(framer.expire(framer.deadline)) == [QUERY]


@pytest.mark.parametrize("case", [case for case in CASES if len(case.bursts) > 1], ids=lambda case: case.name)
def test_line_cases_at_the_default_patience(case):
    ours = [
        frame for frame in heard(run(RtuFramer(9600, 50 * MS), case.bursts, int(case.pause * 1e9))) if frame[0] == 1
    ]
    assert [frame[:2] for frame in ours] == ([case.reply[:2]] if case.reply else [])


def test_strict_timing_drops_a_frame_with_a_pause_and_says_why():
    events = run(RtuFramer(9600), [QUERY[:5], QUERY[5:]], 16 * MS)
    assert heard(events) == []
    assert events[-1].cause == "pause"
    assert "16.0 ms" in events[-1].reason
    assert "tolerant" in events[-1].reason


def test_a_pause_under_the_silence_does_not_damage_a_frame():
    assert heard(run(RtuFramer(9600), [bytes([byte]) for byte in QUERY], 4 * MS)) == [QUERY]


def test_a_late_read_neither_splits_a_frame_nor_glues_it_to_noise():
    for bursts in ([QUERY[:3], QUERY[3:]], [b"\x01\x02\x03", QUERY]):
        framer = RtuFramer(9600)
        framer.feed(bursts[0], 0)
        framer.feed(bursts[1], 20 * MS)
        assert heard(framer.expire(30 * MS)) == [QUERY]


def test_a_broadcast_right_behind_a_frame_is_told_apart():
    broadcast = rtu("00 06 0001 0003")
    assert heard(run(RtuFramer(9600), [QUERY + broadcast + QUERY], MS)) == [QUERY, broadcast, QUERY]


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        (QUERY[:-2] + QUERY[:-3:-1], "low byte first"),
        (b":0103006B00038E\r\n", "`framing: ascii`"),
        (bytes.fromhex("0001 0000 0006 01 03 0000 000A"), "`framing: mbap`"),
    ],
)
def test_a_bad_crc_names_its_likely_cause(data, advice):
    (drop,) = run(RtuFramer(9600), [data], MS)
    assert (drop.cause, advice in drop.reason) == ("bad-crc", True)


def test_a_flood_is_dropped_once_and_the_next_frame_is_heard():
    framer = RtuFramer(9600)
    events = [event for index in range(1000) for event in framer.feed(b"\x55" * 500, index * MS)]
    assert [event.cause for event in events] == ["too-long"]
    assert framer.expire(2000 * MS) == []
    framer.feed(QUERY, 2001 * MS)
    assert heard(framer.expire(2010 * MS)) == [QUERY]


def with_zeros_at_the_end(body, zeros):
    """The request with its last data bytes chosen so that its CRC ends in that many bytes 00."""
    return rtu(body[:-zeros] + rtu(body[:-zeros])[-2:][:zeros]) if zeros else rtu(body)


def block_write(function, data):
    quantity = len(data) * 8 if function == 15 else len(data) // 2
    head = bytes([1, function]) + b"\0\0\0\1" * (function == 23) + b"\0\0"
    return head + quantity.to_bytes(2) + bytes([len(data)]) + data


words = st.integers(1, 121).flatmap(lambda count: st.binary(min_size=2 * count, max_size=2 * count))
bodies = (
    st.builds(lambda code, rest: bytes([1, code]) + rest, st.integers(1, 6), st.binary(min_size=4, max_size=4))
    | st.builds(lambda rest: b"\1\x16" + rest, st.binary(min_size=6, max_size=6))
    | st.builds(block_write, st.sampled_from([15, 16, 23]), words)
)
requests = (
    st.builds(with_zeros_at_the_end, bodies, st.integers(0, 2))
    | st.builds(with_zeros_at_the_end, words.map(lambda data: b"\1\x08\0\0" + data), st.integers(0, 1))
    | st.sampled_from([rtu("01 07"), rtu("01 0B"), rtu("01 0C"), rtu("01 11"), rtu("01 2B 0E 01 00")])
)


@settings(max_examples=300)
@given(requests, st.lists(st.integers(-3, 256), max_size=20), st.sampled_from([5 * MS, 16 * MS, 49 * MS]))
def test_a_request_survives_any_cutting_when_tolerant(frame, cuts, pause):
    edges = sorted({0, len(frame), *(cut % len(frame) for cut in cuts)})
    pieces = [frame[start:end] for start, end in itertools.pairwise(edges)]
    events = run(RtuFramer(9600, 50 * MS), pieces, pause)
    assert (heard(events), len(events)) == ([frame], 1)


def test_the_longest_write_survives_a_pause_after_every_byte():
    frame = rtu(block_write(16, bytes(range(246))))
    assert heard(run(RtuFramer(9600, 50 * MS), [bytes([byte]) for byte in frame], 16 * MS)) == [frame]


def test_a_frame_inside_the_data_of_a_write_is_not_taken_for_a_query():
    frame = rtu(block_write(16, QUERY + b"\1\2"))
    assert heard(run(RtuFramer(9600, 50 * MS), [frame[:7], QUERY, frame[15:]], 16 * MS)) == [frame]


@pytest.mark.parametrize("reply", ["09 03 02 1234", "09 01 01 05", "09 10 0000 0004", "09 83 02", "09 03 04 0001 0002"])
def test_another_devices_reply_does_not_hold_up_our_query(reply):
    framer = RtuFramer(9600, 50 * MS)
    framer.feed(rtu(reply), 0)
    events = framer.expire(5 * MS) + framer.feed(QUERY, 10 * MS) + framer.expire(15 * MS)
    assert heard(events) == [rtu(reply), QUERY]


@pytest.mark.parametrize("data", [QUERY + b"\0", b"\0" + QUERY, b"\0\0" + QUERY + b"\0\0"])
def test_a_break_that_is_read_as_00_is_ignored_only_when_tolerant(data):
    events = run(RtuFramer(9600, 50 * MS), [data], MS)
    assert (heard(events), len(events)) == ([QUERY], 1)
    assert QUERY not in heard(run(RtuFramer(9600), [data], MS))


@given(st.lists(st.binary(min_size=1, max_size=300), max_size=8), st.sampled_from([0, 50 * MS]))
def test_a_query_after_any_noise_is_heard(noise, patience):
    assert heard(run(RtuFramer(9600, patience), [*noise, QUERY], 30 * MS))[-1] == QUERY


@given(frames, st.integers(0, 2047))
def test_one_flipped_bit_never_passes(frame, bit):
    damaged = (int.from_bytes(frame) ^ 1 << bit % (8 * len(frame))).to_bytes(len(frame))
    assert [type(event) for event in run(RtuFramer(9600), [damaged], silence_time(9600))] == [Drop]


@pytest.mark.parametrize("patience", [0, 50 * MS])
def test_a_read_is_given_out_ahead_but_keeps_the_end_of_its_silence(patience):
    framer, end = RtuFramer(9600, patience, lead=MS // 2), silence_time(9600)
    framer.feed(QUERY, 0)
    assert framer.expire(end - MS // 2 - 1) == []
    assert framer.expire(end - MS // 2) == [Frame(1, QUERY[1:-2], end)]
    assert (framer.deadline, framer.expire(end)) == (None, [])


@pytest.mark.parametrize(
    "data",
    ["01 06 00 01 00 03 98 0B", "01 05 00 AC FF 00 4C 1B", "01 03 00 00 00 01 84 0B", "01 03 00 00 00 01 84", "01"],
)
def test_nothing_but_a_whole_read_is_judged_before_its_silence_ends(data):
    framer, end = RtuFramer(9600, lead=MS // 2), silence_time(9600)
    framer.feed(bytes.fromhex(data), 0)
    assert framer.expire(end - 1) == []
    assert [type(event) for event in framer.expire(end)] == [Drop if data[3:5] in ("03", "") else Frame]
