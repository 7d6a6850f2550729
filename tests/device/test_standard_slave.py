"""A profile with no rules, and the optional functions, against the examples of the Application Protocol."""

import pytest

from tests.support.benches import is_unanswered, write
from tests.support.masters import Master, RawLine, rtu
from tests.support.pdus import PduLine, squeezed

MEMORY = """
tables:
  coils: {memory: true, size: 1000}
  discrete: {memory: true, size: 1000}
  input: {memory: true, size: 100}
  holding: {memory: true, size: 200}
"""
EVERYTHING = "rules: {functions: [1, 2, 3, 4, 5, 6, 8, 15, 16, 17, 22, 23, 43]}\n"
IDENTITY = (
    "identity: {vendor_name: Company identification, product_code: Product code XX, revision: V2.11, server_id: AB}\n"
)


def bits(table, first, packed, count):
    number = int.from_bytes(bytes.fromhex(packed), "little")
    return {f"{table}{first + index:04}": number >> index & 1 for index in range(count)}


@pytest.fixture
def slave(relaysim_bench, tmp_path):
    def start(text, **options):
        return relaysim_bench(write(tmp_path / "slave.yaml", text), tcp=True, **options)

    return start


@pytest.mark.parametrize(
    ("values", "request_", "reply"),
    [
        (bits(0, 20, "CD 6B 05", 19), "01 0013 0013", "01 03 CD 6B 05"),
        (bits(1, 197, "AC DB 35", 22), "02 00C4 0016", "02 03 AC DB 35"),
        ({40108: 555, 40110: 100}, "03 006B 0003", "03 06 022B 0000 0064"),
        ({30009: 10}, "04 0008 0001", "04 02 000A"),
        ({}, "05 00AC FF00", "05 00AC FF00"),
        ({}, "06 0001 0003", "06 0001 0003"),
        ({}, "0F 0013 000A 02 CD01", "0F 0013 000A"),
        ({}, "10 0001 0002 04 000A 0102", "10 0001 0002"),
        ({}, "01 04A1 0001", "81 02"),
        ({}, "04 0060 0004", "04 08 0000 0000 0000 0000"),
        ({}, "04 0060 0005", "84 02"),
        ({}, "03 FFFF 007E", "83 03"),
        ({}, "03 0000 0000", "83 03"),
        ({}, "01 0000 07D1", "81 03"),
        ({}, "05 00AC 0001", "85 03"),
        ({}, "0F 0013 000A 01 CD", "8F 03"),
        ({}, "0F 0000 07B1 F7" + "00" * 247, "8F 03"),
        ({}, "10 0000 007B F6" + "0000" * 123, "10 0000 007B"),
        ({}, "03 0000", "83 03"),
        ({}, "08 0000 A537", "88 01"),
        ({}, "11", "91 01"),
        ({}, "00", "80 01"),
    ],
)
def test_no_rules_means_a_standard_slave(slave, values, request_, reply):
    with PduLine(slave(MEMORY, values=values).address) as line:
        assert line.ask(request_) == squeezed(reply)


def test_named_points_in_all_four_tables(slave):
    bench = slave("""
        points:
          pump: {register: "00001"}
          door: {register: 10001, default: on}
          level: {register: 30001, type: float, default: 95800}
          speed: {register: 40001}
    """)
    with Master(bench.address) as master:
        master.client.write_coil(0, True)
        assert master.client.read_coils(0).bits[0] and master.client.read_discrete_inputs(0).bits[0]
        assert master.client.read_input_registers(0, count=2).registers == [0x47BB, 0x1C00]
        assert master.client.read_holding_registers(0, count=2).exception_code == 2


def test_written_coils_read_back(slave):
    with PduLine(slave(MEMORY).address) as line:
        line.ask("0F 0013 000A 02 CD01")
        assert line.ask("01 0013 000A") == "0102CD01"


def test_mask_write_and_write_then_read(slave):
    values = dict(zip(range(40004, 40010), (0xFE, 0x0ACD, 1, 3, 0x0D, 0xFF), strict=True))
    with PduLine(slave(MEMORY + EVERYTHING, values=values).address) as line:
        assert line.ask("17 0003 0006 000E 0003 06 00FF 00FF 00FF") == squeezed("17 0C 00FE 0ACD 0001 0003 000D 00FF")
        assert line.ask("17 000E 0002 000F 0001 02 1234") == squeezed("17 04 00FF 1234")
        assert line.ask("17 00C8 0001 0000 0001 02 1234") == "9702"
        assert line.ask("03 0000 0001") == "03020000"
        line.ask("06 0004 0012")
        assert line.ask("16 0004 00F2 0025") == squeezed("16 0004 00F2 0025")
        assert line.ask("03 0004 0001") == "03020017"


def test_identification(slave):
    objects = b"\x00\x16Company identification\x01\x0fProduct code XX\x02\x05V2.11".hex().upper()
    with PduLine(slave(EVERYTHING + IDENTITY).address) as line:
        assert line.ask("2B 0E 01 00") == squeezed("2B 0E 01 01 00 00 03") + objects
        assert line.ask("2B 0E 03 77") == squeezed("2B 0E 03 01 00 00 03") + objects
        assert line.ask("2B 0E 04 02") == squeezed("2B 0E 04 81 00 00 01 02 05") + b"V2.11".hex().upper()
        assert [line.ask(bad) for bad in ("2B 0E 04 05", "2B 0E 05 00", "2B 0D 01 00")] == ["AB02", "AB03", "AB01"]
        assert line.ask("11") == squeezed("11 03 4142 FF")


def test_long_identification_comes_in_parts(slave):
    bench = slave(EVERYTHING + f"identity: {{vendor_name: {'v' * 200}, product_code: {'p' * 200}, model_name: m}}")
    with Master(bench.address) as master:
        first = master.client.read_device_information(read_code=2)
        assert (first.more_follows, first.next_object_id, first.information) == (0xFF, 1, {0: b"v" * 200})
        rest = master.client.read_device_information(read_code=2, object_id=1)
        assert (rest.more_follows, sorted(rest.information)) == (0, [1, 2, 5])


def test_the_counters_of_function_8(slave):
    bench = slave(MEMORY + EVERYTHING)
    with RawLine(bench.port) as line:

        def counter(sub_function):
            return int.from_bytes(line.exchange(rtu(f"01 08 00{sub_function} 0000"), 8)[4:6])

        assert line.exchange(rtu("01 08 0000 A537"), 8) == bytes.fromhex("01 08 00 00 A5 37 DA 8D")
        assert line.exchange(rtu("01 03 FFFF 0001"), 5) == rtu("01 83 02")
        for unanswered in (rtu("09 03 0000 0001"), rtu("00 06 0000 0001"), b"\x01\x03\0\0\0\1\0\0"):
            assert is_unanswered(bench, line, unanswered)
        assert [counter(each) for each in ("0B", "0C", "0D", "0E", "0F", "10")] == [5, 1, 1, 7, 1, 0]
        assert (counter("0A"), counter("0B"), counter("0D")) == (0, 1, 0)
        assert line.exchange(rtu("01 08 0001 1234"), 5) == rtu("01 88 03")
        assert line.exchange(rtu("01 08 0005 0000"), 5) == rtu("01 88 01")
