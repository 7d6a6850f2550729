"""Functions 07, 11, 12 and 17, as other people's masters read them."""

import ctypes
import ctypes.util
import os

import pytest

from tests.support.benches import write
from tests.support.masters import Master
from tests.support.pdus import PduLine, squeezed

PROFILE = """
    rules: {functions: [3, 6, 7, 8, 11, 12, 17], exception_status: alarms}
    identity: {server_id: TC-1, %s}
    points:
      alarms: {register: 40001, type: bits16, default: 0x016D}
"""


@pytest.fixture
def start(relaysim_bench, tmp_path):
    return lambda identity="", **options: relaysim_bench(write(tmp_path / "p.yaml", PROFILE % identity), **options)


@pytest.mark.skipif(not (ctypes.util.find_library("modbus") or os.environ.get("CI")), reason="needs libmodbus")
def test_libmodbus_finds_the_id_and_the_run_indicator_where_it_looks(start):
    library = ctypes.CDLL(ctypes.util.find_library("modbus"))
    library.modbus_new_rtu.restype = ctypes.c_void_p
    port = start("server_id_byte: 0x42").port
    context = ctypes.c_void_p(library.modbus_new_rtu(port.encode(), 9600, ctypes.c_char(b"N"), 8, 1))
    reply = ctypes.create_string_buffer(64)
    try:
        library.modbus_set_slave(context, 1)
        library.modbus_set_response_timeout(context, 10, 0)
        assert library.modbus_connect(context) == 0
        length = library.modbus_report_slave_id(context, 64, reply)
    finally:
        library.modbus_close(context)
        library.modbus_free(context)
    assert reply.raw[:length] == b"\x42\xffTC-1"


@pytest.mark.parametrize(
    ("identity", "reply"), [("", "11 05 54432D31 FF"), ("server_id_hex: B4 00 01", "11 03 B4 00 01")]
)
def test_the_other_layouts_of_function_17(start, identity, reply):
    with PduLine(start(identity, tcp=True).address) as line:
        assert line.ask("11") == squeezed(reply)


def test_pymodbus_reads_the_status_and_the_counter(start):
    with Master(start().port) as master:
        assert master.client.read_exception_status().status == 0x6D
        master.read(40001)
        assert master.client.diag_get_comm_event_counter().count == 2


def test_the_event_log_is_newest_first_and_counts_only_completed_messages(start):
    with PduLine(start(tcp=True).address) as line:
        for request, reply in (
            ("03 0000 0001", "03 02 016D"),
            ("03 0001 0001", "83 02"),
            ("0B", "0B 0000 0001"),
            ("0C", "0C 0D 0000 0001 0004 80 4080 4180 4080"),
            ("08 0001 FF00", "08 0001 FF00"),
            ("0C", "0C 08 0000 0000 0001 80 00"),
            ("0B 00", "8B 03"),
        ):
            assert line.ask(request) == squeezed(reply)
        for _ in range(40):
            line.ask("07")
        assert line.ask("0C")[:4] == "0C46"
