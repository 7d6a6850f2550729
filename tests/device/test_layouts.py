"""The unusual ways in which real devices lay values in registers, on the wire and from the bench."""

import contextlib

import pytest

from relaysim import Bench, RelaysimError
from relaysim.modbus.rtu import RtuFramer
from relaysim.modbus.rtu_stream import RtuStreamFramer
from tests.support.benches import write
from tests.support.masters import RawLine, rtu
from tests.support.pdus import PduLine, squeezed


@pytest.fixture
def serve(tmp_path):
    """Gives a bench with one device, `p`, and a function that asserts a request's reply."""
    with contextlib.ExitStack() as stack:

        def start(text, **options):
            stack.close()
            bench = stack.enter_context(Bench(write(tmp_path / "p.yaml", text), tcp=True, manual_clock=True, **options))
            line = stack.enter_context(PduLine(bench.address))

            def expect(request, reply):
                assert line.ask(request) == squeezed(reply)

            return bench, expect

        yield start


def read(address, count, words, function=3):
    return f"{function:02X} {address:04X} {count:04X}", f"{function:02X} {len(squeezed(words)) // 2:02X} {words}"


def written(address, count, words, exception=None):
    head = f"10 {address:04X} {count:04X}"
    return f"{head} {len(squeezed(words)) // 2:02X} {words}", f"90 {exception:02X}" if exception else head


@pytest.mark.parametrize(
    ("keys", "value", "words"),
    [
        ("type: float", 123456.0, "47F1 2000"),
        ("type: float, word_order: low-first", 123456.0, "2000 47F1"),
        ("type: float, byte_order: low-first", 123456.0, "F147 0020"),
        ("type: float, byte_order: low-first, word_order: low-first", 123456.0, "0020 F147"),
        ("type: uint64, byte_order: low-first, word_order: low-first", 0x0102030405060708, "0807 0605 0403 0201"),
        ("type: int16, byte_order: low-first", -2, "FEFF"),
        ("type: string(5), byte_order: low-first", "ABCDE", "4241 4443 0045"),
        ("type: bcd", 1234, "1234"),
        ("type: bcd32, word_order: low-first, scale: 0.1", 1234567.8, "5678 1234"),
        ("type: bcd8, byte: high", 59, "5900"),
        ("type: int8, byte: high", -2, "FE00"),
        ("type: float16", 1.5, "3E00"),
        ("type: float16", 0.1, "2E66"),
        ("type: float16", 65504, "7BFF"),
    ],
)
def test_a_value_lies_in_its_registers_as_stated(serve, keys, value, words):
    bench, expect = serve(f"points: {{x: {{register: 40001, {keys}}}}}")
    count = len(words.split())
    bench.set("p", "x", value)
    expect(*read(0, count, words))
    expect(*written(0, count, "0000" * count))
    assert not bench.get("p", "x")
    expect(*written(0, count, words))
    assert bench.get("p", "x") == value


def test_text_can_have_another_byte_order_than_numbers(serve):
    _, expect = serve("""
        rules: {byte_order: low-first, text_byte_order: high-first}
        points:
          count: {register: 40001, default: 258}
          tag: {register: 40002, type: string(2), default: AB}
    """)
    expect(*read(0, 2, "0201 4142"))


def test_bcd_takes_only_decimal_digits(serve):
    bench, expect = serve("points: {x: {register: 40001, type: bcd16}}")
    expect(*written(0, 1, "12A4", 3))
    with pytest.raises(RelaysimError, match="0 to 9999"):
        bench.set("p", "x", 10000)


HALVES = """
    points:
      hour: {register: 40001, byte: high, range: [0, 23], default: 10}
      minute: {register: 40001, byte: low, range: [0, 59], default: 20}
      state: {register: 40002, byte: high, type: bits8, access: r, bits: {0: ready}, default: ready}
      level: {register: 40002, byte: low}
"""


def test_two_values_share_a_register(serve):
    bench, expect = serve(HALVES)
    expect(*read(0, 2, "0A14 0100"))
    bench.set("p", "hour", 23)
    bench.set("p", "state.7", True)
    expect(*read(0, 2, "1714 8100"))
    expect(*written(0, 1, "013C", 3))
    expect(*written(0, 2, "013B 0007"))
    expect(*read(0, 2, "013B 8107"))
    assert [bench.get("p", name) for name in ("hour", "minute", "level")] == [1, 59, 7]
    with pytest.raises(RelaysimError, match="name hour or minute"):
        bench.get("p", "40001")


SCALED = """
    points:
      amps: {register: 40001, access: r, scale_by: amps_sf, unit: A, default: 12.5, states: {0xFFFF: absent}}
      limit: {register: 40002, scale_by: amps_sf, unit: A, range: [0.5, 50], default: 20}
      amps_sf: {register: 40003, type: int16, default: -1}
"""


def test_a_scale_factor_from_the_bench_keeps_the_values(serve):
    bench, expect = serve(SCALED)
    expect(*read(0, 3, "007D 00C8 FFFF"))
    bench.set("p", "amps_sf", -2)
    expect(*read(0, 3, "04E2 07D0 FFFE"))
    bench.set("p", "amps", "1.23 A")
    expect(*read(0, 1, "007B"))
    assert bench.get("p", "amps") == 1.23
    expect(*written(1, 1, "1389", 3))
    expect(*written(1, 1, "1388"))
    assert bench.get("p", "limit") == 50
    bench.set("p", "amps", "absent")
    bench.set("p", "amps_sf", 0)
    expect(*read(0, 3, "FFFF 0032 0000"))


def test_a_scale_factor_from_a_master_keeps_the_registers(serve):
    bench, expect = serve(SCALED)
    expect(*written(1, 2, "0064 FFFE"))
    expect(*read(0, 3, "007D 0064 FFFE"))
    assert (bench.get("p", "amps"), bench.get("p", "limit")) == (1.25, 1)


def test_a_value_and_its_factor_can_be_set_together_in_any_order(serve):
    bench, expect = serve(SCALED)
    bench.set("p", {"amps": 0.123, "amps_sf": -3})
    expect(*read(0, 1, "007B"))


@pytest.mark.parametrize(
    "signal", [{"signal": "ramp", "from": 0, "to": 4, "seconds": 2}, {"signal": "steps", "values": [0, 2, 4]}]
)
def test_a_signal_follows_the_scale_factor(serve, signal):
    bench, expect = serve(SCALED)
    bench.set("p", "amps", signal)
    bench.advance(1.05)
    expect(*read(0, 1, "0014"))
    bench.set("p", "amps_sf", -3)
    bench.advance(2)
    expect(*read(0, 1, "0FA0"))


ENRON = """
    rules: {unassigned_read: zero, functions: [3, 6, 16, 23]}
    tables: {holding: {wide: [5001-5999, 7001-7999]}}
    points:
      mode: {address: 5000, default: 3}
      count: {address: 5001, type: uint32, default: 95800}
      flow_{n}: {address: 7001, type: float, repeat: 2, default: 1.5}
      total: {address: 7004, type: double}
      after: {address: 8000, default: 9}
"""


def test_each_enron_register_holds_32_bits(serve):
    bench, expect = serve(ENRON)
    expect(*read(5000, 1, "0003"))
    expect(*read(5001, 1, "0001 7638"))
    expect(*read(8000, 1, "0009"))
    bench.set("p", "total", 1)
    expect(*read(7001, 5, "3FC0 0000 3FC0 0000 0000 0000 3FF0 0000 0000 0000"))
    expect(*written(7001, 2, "4000 0000 4040 0000"))
    assert (bench.get("p", "flow_1"), bench.get("p", "flow_2")) == (2, 3)
    expect("06 1B59 4080 0000", "06 1B59 4080 0000")
    expect("17 1B59 0002 1B5A 0001 04 40A0 0000", "17 08 4080 0000 40A0 0000")


@pytest.mark.parametrize(("kind", "timing"), [("pty", "strict"), ("pty", "tolerant"), ("tcp", None), ("rfc2217", None)])
def test_enron_function_06_in_rtu_frames(relaysim_bench, tmp_path, kind, timing):
    """Its request is two bytes longer than the standard's, by whose length some framers find the end."""
    port = {kind: str(tmp_path / "port") if kind == "pty" else 0, "framing": "rtu"}
    port |= {"timing": timing} if timing else {}
    devices = [{"profile": str(write(tmp_path / "p.yaml", ENRON)), "unit": 1}]
    bench = relaysim_bench(config={"ports": [port | {"devices": devices}]})
    name = bench.status()["ports"][0]["port"]
    # The last one looks like a standard write followed by a break, as its own CRC is 00 00.
    plain = rtu("01 06 1B59 4080")
    frames = [rtu("01 06 1B59 4080 0000"), rtu("01 06 1B59 4120 0001"), rtu(plain)]
    with RawLine(name if kind == "pty" else ("127.0.0.1", int(name.rpartition(":")[2]))) as line:
        if kind == "rfc2217":
            assert line.receive(timeout=5), "the server's Telnet options"
        for frame in frames:
            assert line.exchange(frame, len(frame)) == frame
            assert line.exchange(rtu("01 03 1B59 0001"), 9) == rtu(b"\1\3\4" + frame[4:8])
        if kind == "tcp":
            assert line.exchange(b"".join(frames), 30) == b"".join(frames)


@pytest.mark.parametrize("cut", range(1, 10))
def test_enron_function_06_is_found_wherever_it_is_cut(cut):
    frame = rtu(rtu("01 06 1B59 4080"))
    for framer in (RtuFramer(9600, 50_000_000, lambda *_: True), RtuStreamFramer(lambda *_: True)):
        events = framer.feed(frame[:cut], 0) + framer.expire(8_000_000)
        events += framer.feed(frame[cut:], 8_000_000) + framer.expire(16_000_000)
        assert [event.pdu for event in events] == [frame[1:-2]]


def test_enron_registers_refuse_what_does_not_fit_them(serve):
    _, expect = serve(ENRON)
    expect("03 1B59 003F", "83 03")
    expect("03 1388 0002", "83 02")
    expect(*written(7001, 2, "4000 0000", 3))
    expect(*written(7004, 1, "4000 0000", 2))
    expect("06 1B59 4080", "86 03")


def test_function_04_reads_the_same_point(serve):
    bench, expect = serve("""
        points:
          volts: {register: 40001, also_input: true, default: 230}
          amps: {register: 30002, default: 5}
          limit: {register: 40003}
    """)
    expect(*read(0, 2, "00E6 0005", function=4))
    expect(*written(0, 1, "0064"))
    expect(*read(0, 1, "0064", function=4))
    bench.set("p", "30001", 7)
    expect(*read(0, 1, "0007"))
    expect("04 0002 0001", "84 02")


def test_a_calculated_value_is_up_to_date_under_function_04(serve):
    bench, expect = serve("""
        rules: {also_input: true}
        points:
          seconds: {register: 40001, formula: integral(1)}
    """)
    bench.advance(5)
    expect(*read(0, 1, "0005", function=4))


def test_gaps_read_as_stated(serve):
    _, expect = serve("""
        rules: {unassigned_read: ffff}
        reserved: [{registers: [40003, 40007]}]
        points: {a: {register: 40001}, b: {register: 40005, byte: low, default: 1}}
    """)
    expect(*read(0, 8, "0000 FFFF 0000 FFFF 0001 FFFF 0000 FFFF"))
    expect("01 0000 0008", "01 01 00")
    _, expect = serve("reserved: [{registers: 40002-40003, read: ffff}]\npoints: {a: {register: 40001}}")
    expect(*read(0, 3, "0000 FFFF FFFF"))
    expect("03 0000 0004", "83 02")


def test_a_refused_range_gets_its_own_code_even_on_a_point(serve):
    _, expect = serve("""
        rules: {unassigned_read: zero, max_read_bits: 8}
        refused: [{registers: 40002, code: 4}, {registers: 40003-40009, code: 0x63}]
        points: {a: {register: 40001, type: uint8, default_hex: 0102}, b: {register: 40002}}
    """)
    expect(*read(0, 1, "0102"))
    expect("03 0000 0005", "83 04")
    expect("03 0004 0001", "83 63")
    expect("01 0000 0009", "81 03")


@pytest.mark.parametrize(
    ("text", "request_and_reply", "factor"),
    [
        (HALVES, written(0, 1, "0102"), None),
        (SCALED, written(1, 2, "0064 FFFE"), None),
        (SCALED, written(1, 1, "0064"), -3),
        (ENRON, written(7001, 2, "4000 0000 4040 0000"), None),
    ],
    ids=["halves", "factor from a master", "factor from the bench", "enron"],
)
def test_a_restart_changes_no_setting(serve, tmp_path, text, request_and_reply, factor):
    bench, expect = serve(text, state_dir=tmp_path / "state")
    expect(*request_and_reply)
    if factor:
        bench.set("p", "amps_sf", factor)
    names = {HALVES: ("hour", "minute"), SCALED: ("limit", "amps_sf"), ENRON: ("flow_1", "flow_2")}[text]
    before = [bench.get("p", name) for name in names]
    bench, _ = serve(text, state_dir=tmp_path / "state")
    assert [bench.get("p", name) for name in names] == before


def test_the_traffic_log_shows_each_layout_in_engineering_units(daemon, tmp_path):
    text = (
        SCALED + "      hour: {register: 40004, byte: high}\n      minute: {register: 40004, byte: low, default: 5}\n"
    )
    text += "      flow: {address: 7001, type: float, default: 1.5}\n    tables: {holding: {wide: 7001}}\n"
    running = daemon("--profile", write(tmp_path / "p.yaml", text), "--tcp", 0, "--log-traffic")
    with PduLine(running.address) as line:
        for request in ("03 0000 0004", "06 0002 FFFE", "03 0000 0001", "03 1B59 0001"):
            line.ask(request)
    for shown in ("amps=12.5 A", "hour=0", "minute=5", "amps=1.25 A", "flow=1.5"):
        running.wait_for_log(shown)
