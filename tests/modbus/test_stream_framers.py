"""ASCII, MBAP, and RTU inside TCP."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relaysim.modbus.ascii import AsciiFramer
from relaysim.modbus.framing import Frame
from relaysim.modbus.mbap import MbapFramer
from relaysim.modbus.rtu_stream import RtuStreamFramer
from tests.support.masters import rtu

SECOND = 1_000_000_000
READ = bytes.fromhex("03 006B 0003")
ASCII_READ = b":0103006B00038E\r\n"


def feed(framer, data, size=None):
    size = size or len(data)
    return [event for start in range(0, len(data), size) for event in framer.feed(data[start : start + size], 0)]


def pdus(events):
    return [event.pdu for event in events if isinstance(event, Frame)]


@pytest.mark.parametrize(
    ("unit", "pdu", "frame"),
    [
        (2, "07", b":0207F7\r\n"),
        (1, "03 006B 0003", ASCII_READ),
        (1, "03 06 022B 0000 0064", b":010306022B0000006465\r\n"),
        (1, "08 0000 A537", b":01080000A5371B\r\n"),
        (0, "06 0001 0003", b":000600010003F6\r\n"),
        (1, "81 02", b":0181027C\r\n"),
    ],
)
def test_the_standards_ascii_frames(unit, pdu, frame):
    assert AsciiFramer().encode(unit, bytes.fromhex(pdu)) == frame
    assert feed(AsciiFramer(), frame) == [Frame(unit, bytes.fromhex(pdu))]


@pytest.mark.parametrize(
    ("junk", "cause"),
    [
        (b":0103006B00038F\r\n", "bad-lrc"),
        (b":0103006B0003", "malformed"),
        (b":01 03 00 6B 00 03 8E\r\n", "malformed"),
        (b":0103006B00038E\n", "malformed"),
        (b":" + b"00" * 256 + b"\r\n", "malformed"),
        (b"\x01\x03\x00", "noise"),
    ],
)
def test_bad_ascii_is_dropped_and_a_colon_starts_afresh(junk, cause):
    drop, frame = feed(AsciiFramer(), junk + ASCII_READ)
    assert (drop.cause, frame.pdu) == (cause, READ)


def test_ascii_allows_a_pause_of_up_to_a_second():
    framer = AsciiFramer()
    framer.feed(ASCII_READ[:5], 0)
    assert framer.expire(SECOND - 1) == []
    assert pdus(framer.feed(ASCII_READ[5:], SECOND - 1)) == [READ]
    framer.feed(ASCII_READ[:5], 2 * SECOND)
    assert [drop.cause for drop in framer.expire(3 * SECOND)] == ["pause"]
    assert pdus(framer.feed(ASCII_READ[5:], 3 * SECOND)) == []


@given(st.binary(max_size=1200), st.integers(1, 40))
def test_an_ascii_frame_is_heard_after_any_noise_in_any_pieces(noise, size):
    assert pdus(feed(AsciiFramer(), noise + ASCII_READ, size))[-1] == READ


def test_the_tcp_guides_example():
    frame = bytes.fromhex("1501 0000 0006 FF 03 0004 0001")
    assert feed(MbapFramer(), frame) == [Frame(255, frame[7:], 0, 0x1501)]
    assert MbapFramer().encode(255, frame[7:], 0x1501) == frame


def test_another_protocol_is_skipped_and_an_impossible_length_is_fatal():
    drop, frame = feed(MbapFramer(), bytes.fromhex("0001 0005 0002 01 11  0002 0000 0002 01 11"))
    assert (drop.cause, drop.fatal, frame.transaction) == ("bad-protocol", False, 2)
    for length in ("0000", "0001", "00FF"):
        assert [drop.fatal for drop in feed(MbapFramer(), bytes.fromhex(f"0001 0000 {length} 01"))] == [True]


@given(st.lists(st.binary(min_size=1, max_size=253), min_size=1, max_size=6), st.integers(1, 600))
def test_mbap_frames_survive_any_cutting(requests, size):
    stream = b"".join(b"\0\7\0\0" + (len(pdu) + 1).to_bytes(2) + b"\1" + pdu for pdu in requests)
    assert pdus(feed(MbapFramer(), stream, size)) == requests


reads = st.builds(lambda function, rest: bytes([function]) + rest, st.integers(1, 6), st.binary(min_size=4, max_size=4))
writes = st.builds(lambda data: b"\x10\0\1\0\1" + bytes([len(data)]) + data, st.binary(max_size=246))


@given(st.lists(reads | writes, min_size=1, max_size=5), st.integers(1, 300))
def test_rtu_requests_in_a_stream_survive_any_cutting(requests, size):
    assert pdus(feed(RtuStreamFramer(), b"".join(rtu(b"\1" + pdu) for pdu in requests), size)) == requests


@pytest.mark.parametrize("junk", [b"\xff\x00\x13", rtu("01 03 0000 0001")[:-1] + b"\x00", b"\x01\x10\0\0\0\x40\x80\1"])
def test_an_rtu_stream_finds_its_way_back(junk):
    framer = RtuStreamFramer()
    assert pdus(framer.feed(junk, 0) + framer.feed(rtu(b"\1" + READ), 0)) == [READ]


@pytest.mark.parametrize(
    "pdu", ["41 1234", "10 0000 0002 04 0001", "03 0000 0001 55", "03 0000 00", "08 0000 1111 2222"]
)
def test_an_rtu_stream_passes_on_unknown_and_malformed_requests(pdu):
    framer = RtuStreamFramer()
    assert pdus(framer.feed(rtu("01" + pdu), 0) + framer.expire(SECOND)) == [bytes.fromhex(pdu)]


@pytest.mark.parametrize(
    "pdu",
    [
        "07",
        "0B",
        "0C",
        "11",
        "08 0000 A537",
        "0F 0013 000A 02 CD01",
        "16 0004 00F2 0025",
        "17 0003 0006 000E 0003 06 00FF 00FF 00FF",
        "18 04DE",
        "2B 0E 01 00",
    ],
)
@pytest.mark.parametrize("size", [1, 5, 300])
def test_the_length_of_each_of_the_standards_requests_is_known_in_a_stream(pdu, size):
    """Requests that follow each other without a gap can be told apart only by their lengths."""
    assert pdus(feed(RtuStreamFramer(), rtu("01" + pdu) * 3, size)) == [bytes.fromhex(pdu)] * 3


@given(reads | writes)
def test_any_rtu_request_to_an_mbap_port_names_the_framing(pdu):
    (drop,) = feed(MbapFramer(), rtu(b"\1" + pdu))
    assert (drop.cause, "`framing: rtu`" in drop.reason) == ("wrong-framing", True)


def test_the_rtu_read_that_is_also_a_whole_mbap_frame_is_taken_for_rtu():
    assert [drop.cause for drop in feed(MbapFramer(), bytes.fromhex("01 03 00 00 00 02 C4 0B"))] == ["wrong-framing"]


@pytest.mark.parametrize("request_", ["0006 01 03 0000 0001", "0006 FF 04 0010 000A", "0002 01 11", "0002 FF 11"])
def test_no_transaction_id_makes_an_mbap_request_pass_for_rtu(request_):
    # Only an id whose low byte is a function code could.
    for high, low in itertools.product(range(256), range(1, 25)):
        assert len(pdus(MbapFramer().feed(bytes([high, low, 0, 0]) + bytes.fromhex(request_), 0))) == 1
