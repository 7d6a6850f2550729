"""From traffic to a profile that answers the same queries in the same way."""

import random
import subprocess
from pathlib import Path

import pytest
import yaml

from relaysim.profile.loading.loader import load_profile
from tests.clone.support import (
    Conversation,
    answer,
    bench_of,
    read,
    replies,
    replies_of,
    words_of,
    write_capture,
    write_log,
)
from tests.support.daemons import RELAYSIM, ROOT
from tests.support.walkthroughs import blocks


def types_of(path="p.yaml"):
    return {point.address: point.format.name for point in load_profile(Path(path)).points.values()}


def test_the_clone_gives_the_captures_own_replies(run):
    pairs = [
        (read(0, 4), answer([1, 0xFFFE, 0x7FC1, 0x0001])),
        (read(0, 3, 4), answer(words_of("6s", b"AB\0CD "), 4)),
        (read(19, 19, 1), bytes.fromhex("01 03 CD 6B 05")),
        (read(0, 1, 2), b"\x82\x01"),
        (read(2, 4), b"\x83\x02"),
        (read(50, 1), b"\x83\x04"),
        (read(0, 60), b"\x83\x03"),
        (bytes.fromhex("06 0000 0009"), b"\x86\x03"),
        (bytes.fromhex("06 0001 0009"), b"\x86\x02"),
        (bytes.fromhex("10 0100 0002 04 000A 0102"), bytes.fromhex("10 0100 0002")),
        (bytes.fromhex("05 0013 FF00"), bytes.fromhex("05 0013 FF00")),
        (b"\x11", bytes.fromhex("11 03 B4 FF 00")),
        (bytes.fromhex("2B 0E 01 00"), bytes.fromhex("2B 0E 01 01 00 00 03 00 01 41 01 01 42 02 01 43")),
    ]
    assert "13 of 13" in run("clone", write_log(pairs), "-o", "p.yaml").stdout
    assert replies_of("p.yaml", [query for query, _ in pairs]) == [reply for _, reply in pairs]
    rules = load_profile(Path("p.yaml")).rules
    assert (rules.functions, rules.response_delay, rules.max_read) == ((1, 3, 4, 5, 6, 16, 17, 43), 40, 4)
    run("compare", "p.yaml", "line.log")


@pytest.mark.parametrize("seed", range(10))
def test_any_bytes_are_served_exactly_whatever_is_guessed(run, seed):
    dice = random.Random(seed)
    pieces = [[0], [0xFFFF], [0x8000, 0], [0x7F80, 0], words_of("6s", b' a: "#'), words_of("8s", b"null 0x1")]
    words = []
    while len(words) < 120:
        number = dice.uniform(-500, 500)
        words += dice.choice([*pieces, [dice.randrange(65536)], words_of("f", number), words_of("d", round(number, 3))])
    spans = [(start := dice.randrange(110), dice.randint(1, min(dice.choice([4, 60]), 120 - start))) for _ in range(9)]
    pairs = [(read(start, count), answer(words[start : start + count])) for start, count in spans]
    run("clone", write_log(pairs), "-o", "p.yaml")
    assert replies_of("p.yaml", [query for query, _ in pairs]) == [reply for _, reply in pairs]


@pytest.mark.parametrize("order", ["high-first", "low-first"])
def test_types_and_word_order_are_guessed_and_marked(run, order):
    turn = -1 if order == "low-first" else 1
    values = {0: ("h", -300), 1: ("i", -123456789), 3: ("f", 49.98), 5: ("d", 1.23456789), 9: ("I", 70000)}
    pairs = [(read(at, len(words)), answer(words[::turn])) for at, v in values.items() if (words := words_of(*v))]
    block = [*words_of("f", 230.1)[::turn], *words_of("f", 5.25)[::turn], 7, *words_of("8s", b"METER-01")]
    run("clone", write_log([*pairs, (read(100, 9), answer(block))]), "-o", "p.yaml")
    profile = load_profile(Path("p.yaml"))
    assert types_of() == {0: "int16", 1: "int32", 3: "float", 5: "double", 9: "uint32"} | {
        100: "float", 102: "float", 104: "uint16", 105: "string(8)"
    }  # fmt: skip
    assert profile.rules.word_order == order
    assert all(point.unconfirmed for point in profile.points.values())
    assert "type: float, default: 230.1, unconfirmed: its values make sense as a float" in Path("p.yaml").read_text()


def test_a_counter_is_found_by_its_carry_and_the_recording_plays_back(run):
    counts = [65530, 65534, 65540, 65550]
    log = write_log([(read(0, 3), answer([*words_of("I", count), 5])) for count in counts])
    run("clone", log, "-o", "p.yaml", "--record", "moves.csv", "--bench", "bench.yaml")
    assert types_of() == {0: "uint32", 2: "uint16"}
    assert replies_of("p.yaml", [read(0, 3)]) == [answer([1, 14, 5])]
    with bench_of("bench.yaml") as bench:
        for count in counts:
            assert bench.get("p", "holding_40001") == count
            bench.advance(1)


def test_several_units_are_listed_and_a_bench_makes_them_all(run):
    for unit in (0, 5, 248):
        write_log([(read(0, 1), answer([unit + 1]))], unit=unit)
    write_log([(read(0, 1), b"\x83\x0b")], unit=9)
    refusal = run("clone", "line.log", "-o", "p.yaml", code=1).stderr
    assert "3 devices (units 0, 5, 248); choose one with --unit N, or make them all with --bench" in refusal
    assert (
        "no such device (only units 0, 5, 248)" in run("clone", "line.log", "-o", "p.yaml", "--unit", 9, code=1).stderr
    )
    run("clone", "line.log", "-o", "p.yaml", "--unit", 248)
    assert replies_of("p.yaml", [read(0, 1)], 248) == [answer([249])]
    run("clone", "line.log", "--bench", "site.yaml")
    with bench_of("site.yaml") as bench:
        assert [replies(bench.address, [read(0, 1)], unit) for unit in (0, 5, 248)] == [
            [answer([n])] for n in (1, 6, 249)
        ]


def test_one_unit_id_at_two_addresses_is_two_devices(run):
    packets = []
    for host in (10, 11):
        Conversation(packets, device=(f"192.0.2.{host}", 502)).ask(read(0, 1), answer([host]))
    capture = write_capture("c.pcap", packets)
    assert "--server HOST:PORT" in run("clone", capture, "-o", "p.yaml", "--unit", 1, code=1).stderr
    run("clone", capture, "-o", "p.yaml", "--server", "192.0.2.11")
    assert replies_of("p.yaml", [read(0, 1)]) == [answer([11])]
    run("clone", capture, "--bench", "out/site.yaml")
    run("check", "out/site.yaml")
    ports = yaml.safe_load(Path("out/site.yaml").read_text())["ports"]
    assert [port["tcp"] for port in ports] == [5020, 5021]
    assert ports[0]["devices"][0]["faults"] == [{"kind": "delay", "ms": 30}]


def test_what_a_profile_cannot_do_is_reported(run):
    pairs = [(read(0, 2), answer([1, 2])), (read(2, 2), answer([3, 4])), (read(0, 1), b"\x83\x06")]
    pairs += [(b"\x41\x01", b"\x41\x02\x03"), (bytes.fromhex("06 0000 0001"), b"\x86\x04")]
    result = run("clone", write_log(pairs), "-o", "p.yaml")
    assert "does not serve: 65 (0x41) x1" in result.stderr
    assert "function 06 on 40001 is refused with 04 by the device, and answered by the profile" in result.stdout


def test_extends_takes_names_and_types_and_leaves_out_passwords(run):
    Path("base.yaml").write_text(
        "points:\n"
        "  volts: {register: 40001, scale: 0.1, range: [0, 250]}\n"
        "  mode: {register: 40002, values: {0: stop, 1: run}}\n"
        "  pin: {register: 40003, secret: true}\n"
        "  spare: {register: 40004}\n"
    )
    log = write_log([(read(0, 5), answer([2300, 0, 1111, 0, 9])), (read(0, 5), answer([2601, 1, 4321, 0, 9]))])
    run("clone", log, "-o", "out/p.yaml", "--extends", "base.yaml", "--record", "moves.csv")
    written = yaml.safe_load(Path("out/p.yaml").read_text())
    assert written["extends"] == "../base.yaml"
    assert written["points"] == {"volts": {"range": [0, 260.1], "default": 260.1}, "mode": {"default": "run"}}
    assert replies_of("out/p.yaml", [read(0, 5)]) == [answer([2601, 1, 0, 0, 9])]
    assert Path("moves.csv").read_text() == "time,volts,mode\n0.000,230.0,0\n1.000,260.1,1\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "holds no standard Modbus query with its reply; give a pcap"),
        (random.Random(1).randbytes(3000), "holds no standard Modbus query"),
        (b"01 03 00 00 00 01 84 0A\n", "skipped: 1 query with no usable reply"),
        (b"\xd4\xc3\xb2\xa1\x02", "the capture is cut off after packet 0"),
        (b"\x1f\x8b\x08junk", "the compressed file is cut off or damaged"),
    ],
    ids=["empty", "noise", "one direction", "pcap", "gzip"],
)
def test_a_bad_file_gets_a_clear_error_and_nothing_is_written(run, content, message):
    Path("bad").write_bytes(content)
    error = run("clone", "bad", "-o", "p.yaml", code=1).stderr
    assert (error.startswith("bad: "), message in error, Path("p.yaml").exists()) == (True, True, False), error


def test_a_setting_that_moves_the_range_of_a_point_which_was_not_read(run):
    Path("base.yaml").write_text(
        "points:\n"
        "  battery: {register: 40001, values: {0: 12v, 1: 24v}}\n"
        "  low: {register: 40002, range_by: battery, ranges: {12v: [6, 12], 24v: [13, 24]}, default: 10}\n"
        "  weak: {register: 40003, range_by: battery, ranges: {12v: [6, 12], 24v: [13, 24]}, default: 8}\n"
    )
    run("clone", write_log([(read(0, 2), answer([1, 20]))]), "-o", "p.yaml", "--extends", "base.yaml")
    assert "low: {default: 20}" in Path("p.yaml").read_text()
    assert replies_of("p.yaml", [read(0, 3)]) == [answer([1, 20, 8])]


def test_no_file_is_overwritten_unasked_and_the_source_never(run):
    log = write_log([(read(0, 1), answer([1]))])
    Path("p.yaml").write_text("mine")
    assert "add --force" in run("clone", log, "-o", "p.yaml", code=1).stderr
    assert "choose another name" in run("clone", log, "-o", log, "--force", code=1).stderr
    assert "no such file" in run("clone", "absent", "-o", "q.yaml", code=1).stderr
    assert "exactly one source" in run("clone", log, "--listen", "x", "-o", "q.yaml", code=2).stderr
    assert Path("p.yaml").read_text() == "mine"


def test_the_guides_example(tmp_path):
    log, session, profile = (blocks(ROOT / "docs/guides/clone.md", kind)[0] for kind in ("text", "console", "yaml"))
    (tmp_path / "meter.log").write_text(log)
    command, *expected = session.splitlines()
    result = subprocess.run(
        [RELAYSIM, *command.split()[2:]], cwd=tmp_path, stdout=-1, stderr=subprocess.STDOUT, text=True
    )
    assert result.stdout.splitlines() == expected
    assert set(profile.splitlines()) <= set((tmp_path / "meter.yaml").read_text().splitlines())


def test_a_register_whose_value_is_refused_is_not_half_of_a_float(run):
    pairs = [(read(0, 2), answer(words_of("f", 230.0))), (bytes.fromhex("06 0001 0009"), b"\x86\x03")]
    run("clone", write_log(pairs), "-o", "p.yaml")
    assert replies_of("p.yaml", [query for query, _ in pairs]) == [reply for _, reply in pairs]
