"""The XBL-C41A against the worked frames of its manual, in RTU and ASCII, and its four areas."""

from pathlib import Path

import pytest

from relaysim import Bench
from tests.support.daemons import ROOT
from tests.support.masters import Master, RawLine, refusal
from tests.support.walkthroughs import blocks

XBL = "xbl-c41a"
LAST_WORD = 40000 + 10240
BITS_ON = (21, 24, 28, 32, 33, 36, 38)
MEMORY = {
    **{f"{number:05}": 1 for number in BITS_ON},
    **{f"1{number:04}": 1 for number in BITS_ON},
    "40108": 0x1312,
    "40109": 0x3D12,
    "40110": 0x404F,
    "30009": 0x000A,
}

# Each frame is its bytes, its CRC and its LRC.
WORKED = {
    "01": ("01 01 00 13 00 13 | 8C 02 | D8", "01 01 03 12 31 05 | 49 D8 | B3", {}),
    "02": ("01 02 00 13 00 13 | C8 02 | D7", "01 02 03 12 31 05 | 0D D8 | B2", {}),
    "03": ("01 03 00 6B 00 03 | 74 17 | 8E", "01 03 06 13 12 3D 12 40 4F | 46 48 | F3", {}),
    "04": ("01 04 00 08 00 01 | B0 08 | F2", "01 04 02 00 0A | 39 37 | EF", {}),
    "05": ("01 05 00 08 FF 00 | 0D F8 | F3", "01 05 00 08 FF 00 | 0D F8 | F3", {"00009": 1}),
    "06": ("01 06 00 08 00 03 | 48 09 | EE", "01 06 00 08 00 03 | 48 09 | EE", {"40009": 3}),
    "0F": (
        "01 0F 00 13 00 0A 02 CD 01 | 72 CB | 03",
        "01 0F 00 13 00 0A | 24 09 | D3",
        {f"{20 + index:05}": bit for index, bit in enumerate((1, 0, 1, 1, 0, 0, 1, 1, 1, 0))},
    ),
    "10": (
        "01 10 00 13 00 02 04 CD 01 00 0A | 5D DD | FE",
        "01 10 00 13 00 02 | B0 0D | DA",
        {"40020": 0xCD01, "40021": 0x000A},
    ),
}
EXCEPTIONS = {
    "01": "01 81 02 | C1 91 | 7C",
    "02": "01 82 02 | C1 61 | 7B",
    "0F": "01 8F 01 | 85 F0 | 6F",
    "10": "01 90 01 | 8D C0 | 6E",
}


def framed(frame: str, framing: str) -> bytes:
    body, crc, lrc = frame.split("|")
    return bytes.fromhex(body + crc) if framing == "rtu" else f":{body}{lrc}\r\n".replace(" ", "").encode()


def input_words(master: Master, count: int) -> list[int]:
    return master.client.read_input_registers(0, count=count, device_id=1).registers


def extension(folder: Path, body: str) -> str:
    path = folder / "own.yaml"
    path.write_text(f"name: {XBL}\nextends: {XBL}\n{body}\n")
    return str(path)


@pytest.mark.parametrize("framing", ["rtu", "ascii"])
@pytest.mark.parametrize("function", WORKED)
def test_a_worked_request_gets_the_manuals_reply(function, framing):
    request, reply, written = WORKED[function]
    with Bench(XBL, values=MEMORY, framing=framing) as bench, RawLine(bench.port) as line:
        assert line.exchange(framed(request, framing), timeout=5) == framed(reply, framing)
        assert {number: bench.get(XBL, number) for number in written} == written


@pytest.mark.parametrize("framing", ["rtu", "ascii"])
def test_exception_replies_are_laid_out_as_in_the_manual(tmp_path, framing):
    # The manual gives no cause for them, and its requests are valid: these settings supply the causes.
    profile = extension(tmp_path, "tables: {coils: {size: 32}, discrete: {size: 32}}\nrules: {functions: [1, 2]}")
    with Bench(profile, framing=framing) as bench, RawLine(bench.port) as line:
        for function, reply in EXCEPTIONS.items():
            assert line.exchange(framed(WORKED[function][0], framing), timeout=5) == framed(reply, framing)


def test_the_four_areas_are_separate_and_start_at_zero():
    with Bench(XBL) as bench, Master(bench.port) as master:
        master.write(40001, [200])
        bench.set(XBL, "00001", 1)
        assert (master.read(40001, 2), input_words(master, 2)) == ([200, 0], [0, 0])
        assert [bench.get(XBL, number) for number in ("00001", "00002", "10001")] == [1, 0, 0]


def test_it_takes_120_words_in_a_write_and_no_more():
    with Bench(XBL) as bench, Master(bench.port) as master:
        master.write(40001, list(range(120)))
        assert refusal(master.write, 40001, [7] * 121) == 3
        assert master.read(40001, 125) == [*range(120), 0, 0, 0, 0, 0]


def test_a_write_past_the_end_of_an_area_changes_nothing():
    with Bench(XBL) as bench, Master(bench.port) as master:
        master.write(LAST_WORD, [1])
        assert refusal(master.write, LAST_WORD - 1, [7, 7, 7]) == 2
        assert master.read(LAST_WORD - 1, 2) == [0, 1]


def test_areas_can_overlap_as_the_doc_page_shows(tmp_path):
    example = blocks(ROOT / f"docs/devices/{XBL}.md", "yaml")[0].removeprefix(f"extends: {XBL}\n")
    with Bench(extension(tmp_path, example)) as bench:
        with Master(bench.port) as master:
            master.write(40102, [200])
            assert input_words(master, 2) == [25, 200]
        with RawLine(bench.port) as line:
            for number in BITS_ON:
                bench.set(XBL, f"{number:05}", 1)
            request, reply, _ = WORKED["02"]
            assert line.exchange(framed(request, "rtu"), timeout=5) == framed(reply, "rtu")
