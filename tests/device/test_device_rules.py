"""Where the four devices differ, each as its manual or our stated assumption has it."""

import pytest

from relaysim import Bench, RelaysimError
from tests.support.benches import is_unanswered, meter_profile, write
from tests.support.masters import Master, RawLine, refusal, rtu
from tests.support.pdus import PduLine

BE1, DECS, DGC, XBL = DEVICES = ("be1-851", "decs-250", "dgc-2020", "xbl-c41a")
# A writable 16-bit setting of each, and a value for it.
SETTING = {BE1: (41021, 77), DECS: (47569, 5), DGC: (40033, 77), XBL: (40001, 77)}


def each(*expected):
    return pytest.mark.parametrize(("device", "expected"), list(zip(DEVICES, expected, strict=True)))


@pytest.fixture
def bench(relaysim_bench, device):
    return relaysim_bench(device, tcp=True, manual_clock=True)


@pytest.fixture
def line(bench):
    with PduLine(bench.address) as line:
        yield line


@pytest.fixture
def master(bench):
    with Master(bench.address) as master:
        yield master


def code(reply):
    return int(reply[2:], 16) if reply[0] >= "8" else None


@each({3, 6, 8, 16}, {3, 6, 8, 16}, {3, 6, 8, 16}, {1, 2, 3, 4, 5, 6, 15, 16})
def test_functions(line, expected):
    assert {function for function in range(128) if code(line.ask(f"{function:02X}")) != 1} == expected


@each({0, 1, 4}, {0, 1, 4}, {0}, set())
def test_sub_functions(line, expected):
    assert {sub for sub in range(30) if code(line.ask(f"08 {sub:04X} 00")) != 1} == expected


@each((100, 1), (100, 1), (100, 1), (120, 3))
def test_quantity_limits(line, device, expected):
    most, exception = expected
    free = {DGC: 140, XBL: 0}.get(device, 5000)
    assert len(line.ask(f"03 {free:04X} 007D")) == 2 * 252
    assert code(line.ask(f"03 {free:04X} 007E")) == exception
    assert code(line.ask(f"10 {free:04X} {most:04X} {2 * most:02X}" + "0000" * most)) == (2 if device == DGC else None)
    assert code(line.ask(f"10 {free:04X} {most + 1:04X} {2 * most + 2:02X}" + "0000" * (most + 1))) == exception
    assert code(line.ask("03 0000 0000")) == code(line.ask("10 0000 0000 00")) == 3
    assert code(line.ask("03 FFFF 0002")) == code(line.ask("10 FFFF 0002 04 0000 0000")) == 2


@pytest.mark.parametrize("device", DEVICES)
def test_a_wrong_byte_count_is_03_and_writes_nothing(line, master, device):
    register, value = SETTING[device]
    before = master.read(register)
    for tail in (f"0001 04 {value:04X} 0000", f"0002 02 {value:04X}", f"0001 02 {value:04X} 00", "0001 02", "0001"):
        assert code(line.ask(f"10 {register - 40001:04X} {tail}")) == 3
    assert master.read(register) == before


@each(None, None, 2, 2)
def test_unassigned_registers(master, device, expected):
    register = 40001 + (10240 if device == XBL else 8999)
    assert refusal(master.write_one, register, 5) == refusal(master.read, register) == expected
    assert expected or master.read(register) == [0]


@pytest.mark.parametrize("device", [DGC])
def test_write_only_and_reserved_registers(master):
    assert refusal(master.read, 40019) == 2
    assert master.read(40001, 18) == [0] * 18
    assert refusal(master.write_one, 40001, 0) == 2
    master.write_one(40025, 9)
    assert master.read(40025) == [0]


@pytest.mark.parametrize(
    ("device", "register", "words", "kept"),
    [
        (BE1, 41021, [77, 0], True),
        (DECS, 47569, [5, 9], True),
        (DGC, 40033, [77, 9], False),
        (XBL, 50240, [77, 1], False),
    ],
)
def test_what_becomes_of_the_values_before_a_refused_one(master, register, words, kept):
    before = master.read(register)
    assert refusal(master.write, register, words) in (2, 3)
    assert master.read(register) == (words[:1] if kept else before)


@each({16}, {6, 16}, {6, 16}, {6, 16})
def test_broadcasts(bench, master, device, expected):
    register, value = SETTING[device]
    taken = set()
    with RawLine(bench.port) as line:
        for function, tail in ((6, f"{value:04X}"), (16, f"0001 02 {value:04X}")):
            master.write_one(register, value - 1)
            assert is_unanswered(bench, line, rtu(f"00 {function:02X} {register - 40001:04X} {tail}"))
            taken |= {function} if master.read(register) == [value] else set()
        assert is_unanswered(bench, line, rtu(f"00 03 {register - 40001:04X} 0001"))
    assert taken == expected


@pytest.mark.parametrize("device", [BE1, DECS])
def test_listen_only_mode_is_per_port_and_ends_with_a_restart(bench, master, device):
    register, value = SETTING[device]
    before, restart = master.read(register), rtu("01 08 0001 1234")
    with RawLine(bench.port) as line:
        assert line.exchange(restart, 8) == restart
        write = rtu(f"01 10 {register - 40001:04X} 0001 02 {value:04X}")
        for frame in (rtu("01 08 0004 0000"), write, rtu("01 41"), rtu("00 08 0001 0000"), rtu("01 08 0000 0000")):
            assert is_unanswered(bench, line, frame)
        assert master.read(register) == before
        assert is_unanswered(bench, line, restart)
        assert line.exchange(write, 8) == rtu(write[:6])


@each("9600", "19200", "9600", "9600")
def test_default_baud(bench, expected):
    assert bench.status()["ports"][0]["settings"] == f"RTU {expected} 8N1"


@each(10, 10, 0, 0)
def test_default_response_delay(bench, device, expected):
    with Master(bench.port) as master:
        master.read(SETTING[device][0])
        master.read(SETTING[device][0])
    port = bench.report()["ports"][0]
    baud = int(port["settings"].split()[1])
    assert port["scan_ms"] == pytest.approx(((8 + 7) * 10 + 7 * 11) * 1000 / baud + expected, abs=0.1)


@each(247, 247, 247, 31)
def test_highest_unit_id(device, expected, tmp_path):
    def config(unit):
        return {"ports": [{"pty": str(tmp_path / "port"), "devices": [{"profile": device, "unit": unit}]}]}

    with Bench(config=config(expected)) as bench, Master(bench.port, expected) as master:
        assert len(master.read(SETTING[device][0])) == 1
    with pytest.raises(RelaysimError, match=str(expected)):
        Bench(config=config(expected + 1)).start()


@pytest.mark.parametrize(
    ("rules", "request_", "expected"),
    [
        ("{}", "03 0002 0001", None),
        ("{partial_read: refuse}", "03 0002 0001", 2),
        ("{}", "06 0007 4142", None),
        ("{write_whole: [strings]}", "06 0007 4142", 2),
        ("{write_whole: []}", "06 000B 0001", None),
        ("{max_read: 4, over_limit: 2}", "03 0000 0005", 2),
        ("{zero_quantity: 1}", "03 0000 0000", 1),
        ("{}", "10 0003 0002 04 7FC0 0000", 3),
        ("{}", "10 0003 0002 04 7F80 0000", 3),
    ],
)
def test_each_rule_is_a_setting(relaysim_bench, tmp_path, rules, request_, expected):
    with PduLine(relaysim_bench(meter_profile(tmp_path, rules), tcp=True).address) as line:
        assert code(line.ask(request_)) == expected


def test_unsaved_parts_of_a_string_are_kept_until_it_is_saved(relaysim_bench):
    with Master(relaysim_bench("be1-851", values={"com2_password_security": 1}).port) as master:
        master.write_one(40006, 1)
        for register, word in ((41291, 0x4142), (41292, 0x4300), (40001, ord("Y"))):
            master.write_one(register, word)
        assert master.read(41291, 2) == [0x4142, 0x4300]


@pytest.mark.parametrize(
    ("words", "expected"), [("3FC0 0000", None), ("3FA0 0000", 3), ("7FC0 0000", 3), ("7F80 0000", 3)]
)
def test_steps_can_be_enforced_also_without_a_range(relaysim_bench, tmp_path, words, expected):
    text = "rules: {enforce_steps: true}\npoints: {gain: {register: 40001, type: float, step: 0.1}}"
    with PduLine(relaysim_bench(write(tmp_path / "own.yaml", text), tcp=True).address) as line:
        assert code(line.ask(f"10 0000 0002 04 {words}")) == expected
