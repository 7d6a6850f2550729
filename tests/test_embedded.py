import asyncio
import os
import threading
import time

import pytest
from pymodbus.client import AsyncModbusSerialClient

import relaysim
from relaysim import Bench, RelaysimError
from tests.support.benches import is_unanswered, write
from tests.support.daemons import free_port, wait_for
from tests.support.masters import Master, RawLine, refusal, rtu


def test_the_public_names():
    assert relaysim.__all__ == ["Bench", "RelaysimError", "__version__"]
    assert {name for name in dir(Bench) if not name.startswith("_")} == {
        *("start", "stop", "port", "address", "get", "set", "release", "reset"),
        *("add_fault", "clear_faults", "status", "report", "advance", "queries", "wait_for_query"),
    }


def test_an_async_master():
    async def scenario():
        async with Bench("dgc-2020") as bench:
            client = AsyncModbusSerialClient(bench.port, baudrate=9600)
            await client.connect()
            bench.set("dgc-2020", "fuel_level", 42)
            reply = await client.read_holding_registers(87, device_id=1)
            client.close()
            return reply.registers

    assert asyncio.run(scenario()) == [42]


def test_a_bench_leaves_nothing_behind_even_if_it_fails_to_start():
    def leftovers():
        return threading.active_count(), len(os.listdir("/proc/self/fd"))

    # The loop's library opens a pipe for the whole process on first use.
    Bench("xbl-c41a").start().stop()
    before = leftovers()
    with Bench("be1-851", tcp=True) as bench:
        port = bench.port
    with pytest.raises(RelaysimError, match="did you mean be1-851"):
        Bench("be1-85").start()
    assert not os.path.lexists(port)
    assert all(after <= earlier for after, earlier in zip(leftovers(), before, strict=True))
    with pytest.raises(RelaysimError, match="not running"):
        bench.get("be1-851", "breaker_status")


def test_a_bench_file_in_place_of_a_profile_is_sent_to_config(tmp_path):
    file = write(tmp_path / "bench.yaml", "ports: [{tcp: 0, devices: [{profile: xbl-c41a, unit: 1}]}]")
    with pytest.raises(RelaysimError, match=r"bench\.yaml: this is a bench file, .* `config=`"):
        Bench("be1-851", file).start()
    with pytest.raises(RelaysimError, match="did you mean points"):
        Bench(write(file, "ports: {volts: {register: 40001}}")).start()


def test_a_modelled_point_is_held_until_released_and_a_bit_alone(relaysim_bench):
    bench = relaysim_bench("be1-851", manual_clock=True)
    natural = bench.get("be1-851", "residual_current")
    bench.set("be1-851", "residual_current", 7)
    bench.set("be1-851", "phase_a_current", 152)
    assert bench.get("be1-851", "residual_current") == 7
    bench.release("be1-851", "residual_current")
    assert bench.get("be1-851", "residual_current") > natural + 90
    bench.set("be1-851", "system_status_48_63.in_1", True)
    bench.set("be1-851", "operate_group", "group_2")
    with Master(bench.port) as master:
        assert master.read(47370)[0] & 0xF001 == 0x4001
        bench.release()
        assert master.read(47370)[0] & 0xF001 == 0x4000


def test_time_scale_speeds_up_the_devices_but_not_the_line(relaysim_bench):
    bench = relaysim_bench("dgc-2020", time_scale=1000, values={"pre_crank_delay": 30}, response_delay=100)
    with Master(bench.port) as master:
        sent = time.monotonic()
        master.write_one(40020, 1)
        assert time.monotonic() - sent >= 0.1
    assert wait_for(lambda: bench.get("dgc-2020", "system_status") == "running", 10)


def test_two_relays_given_one_address_collide(relaysim_bench):
    bench = relaysim_bench("be1-851", "be1-851")
    with Master(bench.port, 2) as master:
        master.write_one(40981, 1)
    with RawLine(bench.port) as line:
        assert is_unanswered(bench, line, rtu("01 03 0000 0001"))
    assert bench.status()["ports"][0]["dropped"] == {"collision": 1}


def test_a_float_is_shown_with_no_more_digits_than_it_holds(relaysim_bench):
    bench = relaysim_bench("be1-851")
    for written, shown in ((0.1, 0.1), (102.97237396240234, 102.972374)):
        bench.set("be1-851", "phase_a_current", written)
        assert bench.get("be1-851", "phase_a_current") == shown


def test_a_tcp_port_can_be_chosen(relaysim_bench):
    number = free_port()
    assert relaysim_bench("xbl-c41a", tcp=number).address == ("127.0.0.1", number)


def test_an_ambiguous_device_is_called_so(relaysim_bench):
    devices = [{"name": name, "profile": "xbl-c41a", "unit": unit} for unit, name in enumerate("ab", 1)]
    bench = relaysim_bench(config={"ports": [{"tcp": 0, "devices": devices}]})
    with pytest.raises(RelaysimError, match="'xbl-c41a' is ambiguous, as 2 devices fit it; name one of a, b"):
        bench.get("xbl-c41a", "40001")


def test_queries_are_listed_and_waited_for(relaysim_bench):
    bench = relaysim_bench("xbl-c41a", "dgc-2020", tcp=True)
    with Master(bench.address) as master:
        master.write(40001, [1, 5])
        master.read(40002)
        refusal(master.read, 60000)
        assert [(query["summary"], query["exception"]) for query in bench.queries()] == [
            ("write 40001-40002", None),
            ("read 40002", None),
            ("read 420000", 2),
        ]
        assert [query["function"] for query in bench.queries("xbl-c41a", point="40002", value=5)] == [16, 3]
        assert bench.queries("dgc-2020") == bench.queries("xbl-c41a", "write", "40003-40009") == []
        assert bench.wait_for_query("xbl-c41a", "write", "40002", 5)["request"] == "10000000020400010005"
        with pytest.raises(TimeoutError, match="no write of xbl-c41a"):
            bench.wait_for_query("xbl-c41a", "write", timeout=0.01)
        bench.set("xbl-c41a", "40002", 6)
        later = threading.Timer(0.05, master.read, [40002])
        later.start()
        assert bench.wait_for_query(kind="read")["reply"] == "03020006"
        later.join()
