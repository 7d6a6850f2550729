"""Text logs give every whole exchange, and never a wrong one."""

import gzip
import random

import pytest

from relaysim.clone.traffic.capture import read_capture
from relaysim.clone.traffic.messages import Skipped
from relaysim.errors import InputError
from tests.clone.log_layouts import LAYOUTS, PAIRS, log_of, rows, text_column
from tests.clone.support import Conversation, answer, read
from tests.support.masters import rtu


@pytest.fixture
def parse(tmp_path):
    def exchanges(content):
        (tmp_path / "log").write_bytes(content.encode() if isinstance(content, str) else content)
        skipped = Skipped()
        return list(read_capture(tmp_path / "log", skipped)), skipped

    return exchanges


def pairs_of(exchanges):
    return [(exchange.query, exchange.reply) for exchange in exchanges]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_exchange_is_found_and_nothing_is_skipped(parse, layout):
    found, skipped = parse(log_of(layout))
    assert (pairs_of(found), skipped) == (PAIRS, Skipped())
    timed = "10:15:" in log_of(layout)
    assert [exchange.delay for exchange in found] == [pytest.approx(0.045) if timed else None] * len(PAIRS)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_random_values_come_through(parse, layout):
    dice = random.Random(layout)
    words = [0, 0, 1, 0x0103, 0x2020, 0x3132, 0x4142, 0x2E2E, 0x7878, 0xFFFF]
    values = [[dice.choice([*words, dice.randrange(65536)]) for _ in range(dice.randint(1, 60))] for _ in range(12)]
    pairs = [(read(dice.randrange(60000), len(each)), answer(each)) for each in values]
    assert pairs_of(parse(log_of(layout, pairs))[0]) == pairs


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "gbk", "shift_jis"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(parse, encoding, line_end):
    text = log_of("spaced").replace("->", "送信→").replace("<- ", "受信機").replace("\n", line_end)
    assert pairs_of(parse(text.encode(encoding))[0]) == PAIRS


def test_a_stream_is_split_whatever_its_line_breaks(parse):
    stream = b"\x55\x00" + b"".join(rtu(b"\x01" + pdu) for pair in PAIRS for pdu in pair)
    dump = rows(stream, lambda at, row: f"{at:07x} {row.hex(' '):<50}{text_column(row)}")
    for content in (stream, stream.hex(), dump, gzip.compress(dump.encode())):
        assert pairs_of(parse(content)[0]) == PAIRS


@pytest.mark.parametrize("damaged", ["01 03 02 xx xx 38 4F", "010302....", "01 03 02 00", "01 03 02 00 07 00 00"])
def test_a_damaged_frame_is_counted_and_its_neighbours_are_kept(parse, damaged):
    found, skipped = parse(log_of("spaced") + f"{rtu('01 03 0009 0001').hex(' ')}\n{damaged}\n" + log_of("spaced"))
    assert (pairs_of(found), skipped) == (PAIRS * 2, Skipped(damaged=1, unanswered=1))


@pytest.mark.parametrize("query", ["01 03 00 xx 00 01 xx xx", "01 03 00 14 00", "xx 03 00 14 00 01 xx xx"])
def test_the_reply_to_a_damaged_query_is_not_given_to_the_one_before(parse, query):
    found, skipped = parse(f"{rtu('01 03 0009 0001').hex(' ')}\n{query}\n{rtu('01 03 02 0007').hex(' ')}\n")
    assert (found, skipped) == ([], Skipped(damaged=1, unanswered=1, unasked=1))


def test_a_write_that_is_sent_again_is_not_its_own_echo(parse):
    write = LAYOUTS["spaced"](rtu("01 06 0009 0001"), False, "10:16:00.000") + "\n"
    broadcast = rtu("00 06 0009 0001").hex() + "\n"
    assert pairs_of(parse(log_of("spaced") + write * 2 + broadcast * 2)[0]) == PAIRS


def test_units_0_and_248_and_a_vendors_function(parse):
    frames = ["00 03 0000 0001", "00 03 02 0005", "F8 04 0000 0001", "F8 04 02 08D3", "01 41 AA", "01 41 01 02 03"]
    for text in ("\n".join(rtu(frame).hex(" ") for frame in frames), "".join(rtu(frame).hex() for frame in frames)):
        assert [(each.unit, each.query[0]) for each in parse(text)[0]] == [(0, 3), (248, 4), (1, 0x41)]


def test_a_library_that_logs_each_frame_again_as_it_grows(parse):
    query, reply = (["0x%x" % byte for byte in rtu(frame)] for frame in ("01 03 0050 0001", "01 03 02 0007"))  # noqa: UP031
    lines = [
        ("send", query),
        ("recv", reply[:3]),
        ("Processing", reply[:3]),
        ("recv", reply[3:]),
        ("Processing", reply),
    ]
    found, _ = parse("".join(f"DEBUG {label}: {' '.join(frame)}\n" for label, frame in lines))
    assert pairs_of(found) == [(read(0x50, 1), answer([7]))]


def test_times_without_fractions_give_no_delay(parse):
    found, _ = parse(log_of("spaced").replace(".100]", "]").replace(".145]", "]"))
    assert [(each.time, each.delay) for each in found[:2]] == [(36900, None), (36901, None)]


@pytest.mark.parametrize(
    "layout",
    [
        lambda at, row: f"{at:04x}  {row.hex(' '):<50}{text_column(row)}",
        lambda at, row: f"\t0x{at:04x}:  {row.hex(' ', -2)}",
    ],
)
@pytest.mark.parametrize("start", [0, 14], ids=["ethernet", "ip"])
def test_a_dump_of_whole_packets(parse, layout, start):
    talk = Conversation().open()
    for query, reply in PAIRS:
        talk.ask(query, reply)
    found, skipped = parse("".join(rows(data[start:], layout) + "\n" for _, data in talk.packets))
    assert (pairs_of(found), skipped) == (PAIRS, Skipped())


def test_socats_padded_microseconds(parse):
    frames = ((">", 100000, "01 03 0009 0001"), ("<", 145000, "01 03 02 0007"))
    lines = (f"{way} 2024/03/01 10:15:00.{at:09}  length=8 from=0 to=7\n {rtu(f).hex(' ')}\n" for way, at, f in frames)
    assert parse("".join(lines))[0][0].delay == pytest.approx(0.045)


def test_a_capture_in_another_format_is_named(parse):
    with pytest.raises(InputError, match="editcap -F pcapng"):
        parse(b"snoop\0\0\0\0\0\0\2\0\0\0\4")


def test_a_reply_that_is_logged_in_parts_and_again_as_a_whole(parse):
    query, reply = rtu("01 03 0009 0001"), rtu("01 83 02")
    text = f"send {query.hex(' ')}\nwaiting {reply[:4].hex(' ')}\nrecv {reply.hex(' ')}\ndecode {reply.hex(' ')}\n"
    found, skipped = parse(text * 2)
    assert (pairs_of(found), skipped) == ([(read(9, 1), b"\x83\x02")] * 2, Skipped())


def test_a_last_byte_on_a_line_of_its_own(parse):
    query, reply = rtu("01 03 0009 0002"), rtu("01 03 04 0001 0002")
    text = "".join(f"1  0.00003  READ  Length {len(part)}: {part.hex(' ')}\n" for part in (query, reply[:8], reply[8:]))
    assert pairs_of(parse(text)[0]) == [(read(9, 2), answer([1, 2]))]
