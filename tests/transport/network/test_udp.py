import re
import socket

import pytest
from pymodbus.client import ModbusUdpClient
from pymodbus.framer import FramerType

READ, REPLY = bytes.fromhex("0007 0000 0006 01 03 0000 0001"), bytes.fromhex("0007 0000 0005 01 03 02 0000")


def udp_port(text):
    return int(re.search(r"udp://127\.0\.0\.1:(\d+)", str(text))[1])


@pytest.fixture
def bench(relaysim_bench):
    return relaysim_bench("xbl-c41a", udp=0)


@pytest.fixture
def client(bench):
    with socket.socket(type=socket.SOCK_DGRAM) as client:
        client.settimeout(10)
        client.connect(("127.0.0.1", udp_port(bench.status())))
        yield client


@pytest.mark.parametrize(("framing", "framer"), [("mbap", "socket"), ("rtu", "rtu"), ("ascii", "ascii")])
def test_pymodbus_writes_and_reads(relaysim_bench, framing, framer):
    port = {"udp": 0, "framing": framing, "devices": [{"profile": "xbl-c41a", "unit": 1}]}
    number = udp_port(relaysim_bench(config={"ports": [port]}).status())
    with ModbusUdpClient("127.0.0.1", port=number, framer=FramerType(framer)) as master:
        master.write_registers(0, [3, 4])
        assert master.read_holding_registers(0, count=2).registers == [3, 4]


def test_udp_and_tcp_may_have_one_number_but_two_daemons_may_not(daemon, cli):
    with socket.create_server(("127.0.0.1", 0)) as free:
        number = free.getsockname()[1]
    assert udp_port(daemon("--profile", "xbl-c41a", "--udp", number, "--tcp", number).output) == number
    assert "another program has that port" in cli("run", "--udp", number).stderr


def test_a_bad_datagram_leaves_nothing_behind_for_the_next(bench, client):
    for junk in (b"", READ[:9], bytes(40), READ * 500):
        client.send(junk)
        client.send(READ)
        assert client.recv(999) == REPLY
    assert bench.status()["ports"][1]["dropped"] == {"too-short": 1, "bad-length": 1, "too-long": 1}


def test_a_late_reply_is_overtaken_and_a_duplicate_is_a_datagram_of_its_own(bench, client):
    bench.add_fault("xbl-c41a", "delay", count=1, ms=500)
    client.send(b"\1" + READ[1:])
    client.send(READ)
    assert [client.recv(99), client.recv(99)] == [REPLY, b"\1" + REPLY[1:]]
    bench.add_fault("xbl-c41a", "duplicate", count=1)
    client.send(READ)
    assert [client.recv(99), client.recv(99)] == [REPLY, REPLY]
