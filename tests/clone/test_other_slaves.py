"""Clones of the slaves of pymodbus and libmodbus, started here on loopback or a PTY."""

import asyncio
import contextlib
import os
import random
import socket
import subprocess
import threading
from pathlib import Path

import pytest
from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from relaysim import Bench
from tests.clone.support import QUICK, some_reads
from tests.support.daemons import ROOT, free_port, needs, wait_for
from tests.support.masters import Master


@contextlib.contextmanager
def pty_pair(folder):
    ends = [str(folder / name) for name in ("a", "b")]
    with subprocess.Popen(["socat", *(f"pty,raw,echo=0,link={end}" for end in ends)]) as socat:
        try:
            wait_for(lambda: all(map(os.path.exists, ends)))
            yield ends
        finally:
            socat.terminate()


@contextlib.contextmanager
def pymodbus_slave(folder, where):
    async def start():
        device = SimDevice(
            1, [SimData(at, count=count, datatype=DataType.REGISTERS) for at, count in ((0, 140), (200, 50))]
        )
        is_tcp = isinstance(where, tuple)
        server = ModbusTcpServer(device, address=where) if is_tcp else ModbusSerialServer(device, port=where)
        await server.serve_forever(background=True)
        return server

    loop = asyncio.new_event_loop()
    server = loop.run_until_complete(start())
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    try:
        yield
    finally:
        asyncio.run_coroutine_threadsafe(server.shutdown(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


@contextlib.contextmanager
def libmodbus_slave(folder, where):
    flags = subprocess.run(["pkg-config", "--cflags", "--libs", "libmodbus"], capture_output=True, text=True)
    if flags.returncode and not os.environ.get("CI"):
        pytest.skip("needs libmodbus-dev")
    program = folder / "slave"
    subprocess.run(
        ["cc", "-o", program, ROOT / "benchmarks/native/libmodbus_slave.c", *flags.stdout.split()], check=True
    )
    is_tcp = isinstance(where, tuple)
    with subprocess.Popen([program, *(("tcp", str(where[1])) if is_tcp else ("rtu", where, "9600"))]) as slave:

        def is_ready():
            if is_tcp:
                with socket.socket() as probe:
                    return not probe.connect_ex(where)
            return os.path.realpath(where) in map(os.path.realpath, Path(f"/proc/{slave.pid}/fd").iterdir())

        try:
            wait_for(is_ready)
            yield
        finally:
            slave.terminate()


@needs("socat")
@needs("pkg-config")
@pytest.mark.parametrize("port", ["tcp", pytest.param("pty", marks=pytest.mark.long)])
@pytest.mark.parametrize("slave", [pymodbus_slave, libmodbus_slave])
def test_slaves_that_we_did_not_write(run, tmp_path, slave, port):
    def as_read(master):
        spans = [(int.from_bytes(query[1:3]), int.from_bytes(query[3:])) for query in some_reads(0, 400, 80)]
        results = (master.client.read_holding_registers(at, count=count, device_id=1) for at, count in spans)
        return [result.exception_code if result.isError() else result.registers for result in results]

    with contextlib.ExitStack() as stack:
        theirs, ours = stack.enter_context(pty_pair(tmp_path)) if port == "pty" else [("127.0.0.1", free_port())] * 2
        stack.enter_context(slave(tmp_path, theirs))
        with Master(ours) as master:
            master.write(40001, random.Random(1).choices(range(65536), k=120))
            expected = as_read(master)
        source = ("--serial", ours) if port == "pty" else ("--tcp", f"127.0.0.1:{ours[1]}")
        run("clone", *source, "--registers", "40001-40400", *QUICK, "--timeout", 1)
    with (
        Bench(tmp_path / "p.yaml", tcp=True) as bench,
        Master(bench.port if port == "pty" else bench.address) as master,
    ):
        assert as_read(master) == expected
