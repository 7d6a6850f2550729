import json
import socket
import threading
import time
from contextlib import ExitStack

import pytest
from pymodbus.client import ModbusSerialClient

from tests.support import masters
from tests.support.benches import meter_profile
from tests.support.daemons import wait_for
from tests.support.masters import Master, RawLine, refusal, rtu


def mbap(transaction, unit, pdu):
    return masters.mbap(bytes.fromhex(pdu), transaction, unit)


@pytest.fixture
def bench(relaysim_bench):
    return relaysim_bench("xbl-c41a", tcp=True, values={40001: 7}, response_delay=0)


def test_one_device_on_a_serial_and_a_tcp_port_has_one_state(daemon, tmp_path):
    running = daemon("--profile", "xbl-c41a", "--unit", 5, "--pty", tmp_path / "port", "--tcp", 0)
    with Master(tmp_path / "port", 5) as serial, Master(running.address, 5) as tcp:
        serial.write_one(40001, 11)
        tcp.write_one(40002, 22)
        assert serial.read(40001, 2) == tcp.read(40001, 2) == [11, 22]


def test_pipelined_and_split_requests(bench):
    requests = b"".join(mbap(number, 1, "03 0000 0001") for number in range(500))
    replies = b"".join(mbap(number, 1, "03 02 0007") for number in range(500))
    with RawLine(bench.address) as line:
        assert line.exchange(requests, len(replies)) == replies
        for byte in requests[:24]:
            line.send(bytes([byte]))
            time.sleep(0.002)
        assert line.receive(22) == replies[:22]


def test_a_client_that_closes_its_side_still_gets_every_reply(bench):
    with socket.create_connection(bench.address) as client:
        client.sendall(mbap(1, 1, "03 0000 0001") * 300)
        client.shutdown(socket.SHUT_WR)
        assert client.makefile("rb").read() == mbap(1, 1, "03 02 0007") * 300


def test_units_0_and_255_reach_a_lone_device(bench):
    with RawLine(bench.address) as line:
        for unit in (0, 1, 255):
            assert line.exchange(mbap(9, unit, "03 0000 0001"), 11) == mbap(9, unit, "03 02 0007")
        assert line.exchange(mbap(9, 2, "03 0000 0001")) == b""


def test_unit_0_is_a_broadcast_among_several_devices(relaysim_bench):
    bench = relaysim_bench("xbl-c41a", "xbl-c41a", tcp=True)
    with RawLine(bench.address) as line:
        assert line.exchange(mbap(1, 0, "06 0000 0009") + mbap(2, 255, "03 0000 0001")) == b""
        for unit in (1, 2):
            assert line.exchange(mbap(3, unit, "03 0000 0001"), 11) == mbap(3, unit, "03 02 0009")


def test_the_serial_response_delay_does_not_apply(relaysim_bench):
    with Master(relaysim_bench("xbl-c41a", tcp=True, response_delay=60000).address) as master:
        assert master.read(40001) == [0]


def test_an_impossible_length_closes_only_that_connection(bench):
    with socket.create_connection(bench.address, 5) as client, Master(bench.address) as master:
        client.sendall(b"GET / HTTP/1.1\r\n\r\n")
        assert client.recv(10) == b""
        assert master.read(40001) == [7]


def test_many_clients(bench):
    with ExitStack() as stack:
        lines = [stack.enter_context(RawLine(bench.address)) for _ in range(100)]
        for number, line in enumerate(lines):
            line.send(mbap(number, 1, "03 0000 0001"))
        assert [line.receive(11) for line in lines] == [mbap(number, 1, "03 02 0007") for number in range(100)]


def test_beyond_the_cap_the_longest_idle_connection_is_closed(relaysim_bench):
    bench = relaysim_bench("xbl-c41a", tcp=True, max_connections=2)
    with Master(bench.address) as busy, socket.create_connection(bench.address, 5) as idle:
        wait_for(lambda: "2 connected" in bench.status()["ports"][1]["state"])
        busy.read(40001)
        with Master(bench.address) as newcomer:
            assert newcomer.read(40001) == busy.read(40001) == [0]
        assert idle.recv(1) == b""


def queries_answered(cli):
    return json.loads(cli("status", "--json").stdout)["ports"][0]["queries"]


def test_a_client_that_does_not_read_is_held_back_and_loses_nothing(daemon, cli):
    running = daemon("--profile", "xbl-c41a", "--tcp", 0)
    count, before = 150_000, running.memory_kb()
    with socket.create_connection(running.address) as client, Master(running.address) as master:
        sender = threading.Thread(target=client.sendall, args=(mbap(1, 1, "03 0000 007D") * count,))
        sender.start()
        counts = [-1]
        # The daemon has stopped reading when its count of queries stands still.
        wait_for(lambda: counts.append(queries_answered(cli)) or 0 < counts[-1] == counts[-2])
        assert master.read(40001) == [0]
        # The replies come to 38 MB.
        assert running.memory_kb() - before < 8000
        assert client.makefile("rb").read(259 * count) == mbap(1, 1, "03 FA" + "00" * 250) * count
        sender.join()


def test_rtu_frames_for_a_master_that_expects_a_device_server(daemon):
    running = daemon("--profile", "xbl-c41a", "--tcp", 0, "--framing", "rtu")
    with Master(running.address, framing="rtu") as master:
        master.write(40001, [1, 2])
    with RawLine(running.address) as line:
        assert line.exchange(rtu("01 03 0000 0002")[:-1] + b"\0") == b""
        assert line.exchange(rtu("01 03 0000 0002") * 2, 18) == rtu("01 03 04 0001 0002") * 2
        assert line.exchange(rtu("01 41 0000"), 5) == rtu("01 C1 01")


def test_pymodbus_with_parity_reaches_rtu_over_tcp_by_a_socket_url(relaysim_bench):
    host, number = relaysim_bench("xbl-c41a", tcp=True, framing="rtu", values={40001: 7}).address
    with ModbusSerialClient(f"socket://{host}:{number}", baudrate=9600, parity="E") as master:
        assert master.read_holding_registers(0).registers == [7]


def test_a_port_in_use_says_so(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = cli("run", "--tcp", taken.getsockname()[1])
    assert (result.returncode, "another program has that port" in result.stderr) == (1, True)


def test_units_outside_the_serial_range_and_any(relaysim_bench, tmp_path):
    meter = meter_profile(tmp_path)
    trims = {0: 10, 7: 11, 248: 12, 255: 13, "any": 14}
    devices = [{"profile": meter, "unit": unit, "values": {"trim": trim}} for unit, trim in trims.items()]
    bench = relaysim_bench(config={"ports": [{"tcp": 0, "devices": devices}]})
    with RawLine(bench.address) as line:
        for unit in range(256):
            reply = mbap(1, unit, f"03 02 {trims.get(unit, 14):04X}")
            assert line.exchange(mbap(1, unit, "03 000D 0001"), 11) == reply
    assert [device["unit"] for device in bench.status()["ports"][0]["devices"]] == list(trims)


def test_a_gateway_answers_0b_for_an_absent_unit(relaysim_bench):
    bench = relaysim_bench("xbl-c41a", tcp=True, gateway=True)
    with Master(bench.address) as master:
        codes = []
        for master.unit in (1, 2, 2, 255):
            codes.append(refusal(master.read, 40001))
    assert codes == [None, 0x0B, 0x0B, 0x0B]
    with RawLine(bench.address) as line:
        broadcast, read = mbap(1, 0, "06 0000 0009"), mbap(2, 1, "03 0000 0001")
        assert line.exchange(broadcast + read, 11) == mbap(2, 1, "03 02 0009")


def test_an_idle_connection_is_closed_but_not_while_it_waits_for_a_reply(relaysim_bench):
    bench = relaysim_bench("xbl-c41a", tcp=True, idle_timeout=0.5)
    bench.add_fault("xbl-c41a", "delay", ms=700)
    with socket.create_connection(bench.address, 10) as client:
        client.sendall(mbap(1, 1, "03 0000 0001"))
        assert client.makefile("rb").read() == mbap(1, 1, "03 02 0000")
    assert bench.status()["ports"][1]["dropped"] == {"idle-timeout": 1}


@pytest.mark.parametrize(
    ("framing", "sent", "advice"),
    [
        ("mbap", bytes.fromhex("01 03 00 00 00 0A C5 CD"), "`framing: rtu`"),
        ("mbap", b":0103006B00038E\r\n", "`framing: ascii`"),
        ("mbap", mbap(1, 1, "03 0000 000A")[:9], "ended inside a Modbus TCP frame"),
        ("rtu", mbap(1, 1, "03 0000 000A"), "`framing: mbap`"),
        ("rtu", mbap(1, 1, "03 0000 000A") * 2, "`framing: mbap`"),
    ],
)
def test_the_log_names_the_framing_to_set_even_if_the_master_leaves_at_once(
    relaysim_bench, caplog, framing, sent, advice
):
    with RawLine(relaysim_bench("xbl-c41a", tcp=True, framing=framing).address) as line:
        line.send(sent)
    wait_for(lambda: advice in caplog.text)
