"""The network serial port, with pyserial as its client."""

import contextlib
import random
import re
import socket

import minimalmodbus
import pytest
import serial

from tests.support.daemons import wait_for
from tests.support.line_cases import QUERY, REPLY
from tests.support.masters import rtu

# pyserial's client uses deprecated names of threading.
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def url_in(text):
    return re.search(r"rfc2217://127\.0\.0\.1:\d+", str(text))[0]


def connect(bench):
    return socket.create_connection(("127.0.0.1", int(url_in(bench.status()).rpartition(":")[2])), 10)


def set_option(code, value):
    """A subnegotiation of the COM port option, which is number 44."""
    return b"\xff\xfa\x2c" + bytes([code]) + value + b"\xff\xf0"


def read_until(client, ending):
    heard = b""
    while not heard.endswith(ending):
        more = client.recv(999)
        assert more, heard
        heard += more


def test_minimalmodbus_with_even_parity_and_bytes_that_telnet_escapes(daemon):
    running = daemon(
        "--profile", "xbl-c41a", "--rfc2217", 0, "--baud", 19200, "--parity", "even", "--mismatch", "silence"
    )
    with serial.serial_for_url(url_in(running.output), 19200, parity="E", timeout=10) as port:
        plc = minimalmodbus.Instrument(port, 1)
        plc.write_registers(0, [0xFFFF, 0xFFF0, 0x0D00])
        assert plc.read_registers(0, 3) == [0xFFFF, 0xFFF0, 0x0D00]
    assert "warning" not in running.log


@pytest.mark.parametrize(
    ("option", "text"),
    [
        (set_option(1, (19200).to_bytes(4)), "baud rate: it set 19200 and the port has 9600"),
        (set_option(2, b"\7"), "data bits: it set 7 and the port has 8"),
        (set_option(3, b"\3"), "parity: it set even and the port has none"),
        (set_option(4, b"\2"), "stop bits: it set 2 and the port has 1"),
    ],
)
@pytest.mark.parametrize("mismatch", ["warn", "silence"])
def test_each_wrong_setting_is_seen(relaysim_bench, option, text, mismatch):
    bench = relaysim_bench("xbl-c41a", rfc2217=0, mismatch=mismatch)
    with connect(bench) as client:
        client.sendall(option + QUERY)
        (warning,) = wait_for(lambda: bench.status()["ports"][1]["warnings"])
        assert text in warning
        assert bench.status()["ports"][1]["queries"] == (mismatch == "warn")
        if mismatch == "warn":
            read_until(client, REPLY)


def test_ascii_is_7e1_as_on_a_real_port(relaysim_bench):
    ports = relaysim_bench("xbl-c41a", rfc2217=0, framing="ascii").status()["ports"]
    assert [port["settings"] for port in ports] == ["ASCII 9600 8N1", "ASCII 9600 7E1"]


def test_a_disconnect_fault_closes_the_connection(relaysim_bench):
    bench = relaysim_bench("xbl-c41a", rfc2217=0)
    bench.add_fault("xbl-c41a", "disconnect")
    with connect(bench) as client:
        client.sendall(QUERY)
        assert b"\1\3" not in client.makefile("rb").read()


def test_garbled_telnet_costs_only_its_own_connection(relaysim_bench, caplog):
    bench, dice = relaysim_bench("xbl-c41a", rfc2217=0), random.Random(1)
    streams = [b"\xff\xf0", set_option(1, b"\1"), set_option(3, b"\x63"), b"\xff\xfa" + bytes(100_000)]
    streams += [set_option(code, dice.randbytes(size)) for code in range(14) for size in (0, 1, 3)]
    streams += [bytes(dice.choices(b"\xff\xff\xfa\xf0\xfb\xfd\x2c\1\3\0", k=3000)) for _ in range(20)]
    for stream in streams:
        with connect(bench) as client, contextlib.suppress(OSError):
            client.sendall(stream)
            client.shutdown(socket.SHUT_WR)
            client.makefile("rb").read()
    with connect(bench) as client:
        client.sendall(rtu("01 03 0100 0001"))
        read_until(client, rtu("01 03 02 0000"))
    assert bench.status()["ports"][1]["dropped"]["bad-protocol"] >= 4
    assert [record for record in caplog.records if record.levelname == "ERROR"] == []
