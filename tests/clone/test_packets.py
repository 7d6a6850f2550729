"""Packet captures as they come from real networks."""

import random
import struct
import subprocess
import tracemalloc

import dpkt
import pytest

from relaysim.clone.sources import Gathered, gather_file
from relaysim.clone.traffic.capture import read_capture
from relaysim.clone.traffic.messages import Skipped
from tests.clone.support import DEVICE, Conversation, answer, read, write_capture
from tests.support.daemons import needs
from tests.support.masters import mbap, rtu

PAIRS = [(read(10 * n, 2), answer([n, 1000 + n])) for n in range(6)]


def plain(transactions=range(6), **options):
    conversation = Conversation(**options)
    for pair, transaction in zip(PAIRS, transactions, strict=True):
        conversation.ask(*pair, transaction)
    return conversation.packets


@pytest.fixture
def parse(tmp_path):
    def pairs(packets, **options):
        path = write_capture(tmp_path / "capture", packets, **options) if isinstance(packets, list) else packets
        pairs.skipped = Skipped()
        pairs.exchanges = list(read_capture(path, pairs.skipped))
        return [(exchange.query, exchange.reply) for exchange in pairs.exchanges]

    return pairs


@pytest.mark.parametrize("options", [{}, {"nano": True}, {"writer": dpkt.pcapng.Writer}], ids=str)
def test_each_kind_of_file_gives_the_device_and_its_delay(parse, options):
    assert parse(plain(device=(DEVICE[0], 50200)), **options) == PAIRS
    assert {(each.server, round(each.delay, 4)) for each in parse.exchanges} == {("192.0.2.10:50200", 0.03)}


@pytest.mark.parametrize(
    ("link", "wrap"),
    [
        (0, lambda frame: b"\2\0\0\0" + frame[14:]),
        (101, lambda frame: frame[14:]),
        (113, lambda frame: bytes(14) + frame[12:]),
        (276, lambda frame: b"\x08" + bytes(19) + frame[14:]),
        (1, lambda frame: frame[:12] + b"\x81\x00\x00\x05" + frame[12:]),
    ],
)
def test_link_types(parse, link, wrap):
    assert parse([(time, wrap(frame)) for time, frame in plain()], linktype=link) == PAIRS


def test_udp_over_ipv6_and_a_serial_sniffers_capture(parse):
    packets, ends = [], [(bytes(15) + b"\2", 40000), (bytes(15) + b"\1", 502)]
    for side, pdu in enumerate(PAIRS[1]):
        udp = dpkt.udp.UDP(sport=ends[side][1], dport=ends[1 - side][1], ulen=15 + len(pdu), data=mbap(pdu))
        ip = dpkt.ip6.IP6(src=ends[side][0], dst=ends[1 - side][0], nxt=17, plen=len(udp), data=udp)
        packets.append((side, bytes(ip)))
    assert (parse(packets, linktype=101), parse.exchanges[0].server) == (PAIRS[1:2], "[::1]:502")
    assert parse([(1, rtu(b"\1" + pdu)) for pair in PAIRS for pdu in pair], linktype=147) == PAIRS


@needs("mergecap")
def test_a_pcapng_file_with_two_interfaces_and_two_sections(parse, tmp_path):
    first = write_capture(tmp_path / "a", plain()[:4])
    second = write_capture(tmp_path / "b", [(t, frame[14:]) for t, frame in plain()[4:]], linktype=101, nano=True)
    subprocess.run(["mergecap", "-w", tmp_path / "merged", first, second], check=True)
    other = write_capture(tmp_path / "c", plain(master=("192.0.2.2", 40000)), dpkt.pcapng.Writer)
    other.write_bytes((tmp_path / "merged").read_bytes() + other.read_bytes())
    assert parse(other) == PAIRS * 2


@pytest.mark.parametrize("frame", [mbap, lambda pdu: rtu(b"\1" + pdu)], ids=["mbap", "rtu"])
@pytest.mark.parametrize("seed", range(8))
def test_split_repeated_and_reordered_segments_from_mid_connection(parse, frame, seed):
    dice, conversation = random.Random(seed), Conversation(start=2**32 - 30)
    conversation.send(1, frame(answer([1, 2, 3]))[dice.randrange(8) :])
    for pair in PAIRS:
        for side, pdu in enumerate(pair):
            cut = dice.randrange(1, len(frame(pdu)))
            conversation.send(side, frame(pdu)[:cut])
            conversation.send(side, frame(pdu)[cut:])
            if pair is not PAIRS[0] and dice.random() < 0.3:
                conversation.packets[-2:] = conversation.packets[:-3:-1]
            conversation.packets += dice.sample(conversation.packets[-2:], dice.randrange(2))
    assert parse(conversation.packets) == PAIRS


@pytest.mark.parametrize("lost", [{3}, {4}, {3, 4}, {2, 3}, {3, 4, 5, 6}])
def test_with_one_transaction_id_a_lost_packet_never_shifts_the_replies(parse, lost):
    packets = [(1e9 + n / 1000, frame) for n, (_, frame) in enumerate(plain([0] * 6)) if n not in lost]
    assert parse(packets) == [pair for n, pair in enumerate(PAIRS) if not lost & {2 * n, 2 * n + 1}]


def test_an_ignored_query_does_not_take_the_next_ones_reply(parse):
    conversation = Conversation()
    conversation.send(0, mbap(read(900, 2)))
    conversation.ask(*PAIRS[0])
    assert (parse(conversation.packets), parse.skipped.unanswered) == (PAIRS[:1], 1)


@pytest.mark.parametrize(("transactions", "order"), [((1, 2), (1, 0)), ((0, 0), (0, 1))])
def test_queries_sent_ahead(parse, transactions, order):
    conversation = Conversation()
    conversation.send(0, b"".join(mbap(PAIRS[n][0], transactions[n]) for n in (0, 1)))
    conversation.send(1, b"".join(mbap(PAIRS[n][1], transactions[n]) for n in order))
    assert parse(conversation.packets) == [PAIRS[n] for n in order]


@pytest.mark.parametrize(("step", "opens"), [(1, True), (0, True), (0, False)])
def test_a_connection_for_each_query(parse, step, opens):
    packets = []
    for n, pair in enumerate(PAIRS):
        conversation = Conversation(
            packets, ("192.0.2.1", 40000 + step * n), start=1000 if opens else 77**n * 9**7 % 2**32
        )
        (conversation.open() if opens else conversation).ask(*pair)
    assert parse(packets) == PAIRS


def test_other_protocols_and_cut_packets_are_passed_over(parse):
    noise = Conversation(device=(DEVICE[0], 443))
    for side in (0, 1) * 5:
        noise.send(side, random.Random(side).randbytes(1400))
    packets = plain()
    packets[5] = packets[5][0], packets[5][1][:-3]
    assert parse([*noise.packets, (1, b"\xff" * 9), *packets]) == PAIRS[:2] + PAIRS[3:]
    assert parse.skipped == Skipped(damaged=1, unanswered=1)


@pytest.mark.parametrize("writer", [dpkt.pcap.Writer, dpkt.pcapng.Writer])
def test_a_file_that_is_cut_off_keeps_what_it_has(parse, tmp_path, writer):
    path = write_capture(tmp_path / "cut", plain(), writer)
    path.write_bytes(path.read_bytes()[:-9])
    assert (parse(path), parse.skipped.cut_short) == (PAIRS[:-1], "the capture is cut off after packet 11")


def test_a_huge_stated_size_is_not_believed(parse, tmp_path):
    path = write_capture(tmp_path / "bad", plain())
    path.write_bytes(path.read_bytes() + struct.pack("<IIII", 0, 0, 0xFFFFFFF0, 0))
    assert (parse(path), parse.skipped.cut_short) == (PAIRS, "the capture is damaged after packet 12")


@pytest.mark.long
def test_memory_does_not_grow_with_the_capture(tmp_path):
    def peak(count):
        packets = []
        for n in range(count):
            Conversation(packets, ("192.0.2.1", 1024 + n)).ask(read(0, 20), answer([n] * 20), n)
        path, gathered = write_capture(tmp_path / "long", packets), Gathered()
        tracemalloc.start()
        try:
            gather_file(path, gathered)
            assert [seen.replies for seen in gathered.devices.values()] == [count]
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert 1.2 * peak(2500) > peak(10_000)
