"""The installed command on Linux's 8250, ftdi_sio, cdc_acm and gadget drivers. The guest boots once for all."""

import json
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

from tests.support.daemons import RELAYSIM, needs, wait_for
from tests.support.line_cases import QUERY, REPLY
from tests.support.masters import rtu
from tests.vm.guest import SHARED, TIMEOUT, Guest

pytestmark = [pytest.mark.long, pytest.mark.timeout(900), needs("qemu-system-x86_64"), needs("cpio"), needs("mbpoll")]


class GuestDaemon:
    """One daemon for all tests, as its start is slow here. Each test gives it its ports by a reload."""

    def __init__(self, guest):
        self.guest = guest
        self._log = guest.folder / "log"
        self._seen = 0
        self._write({"/dev/ttyS3": {}})
        self._log.touch()
        command = f"{shlex.quote(RELAYSIM)} run {SHARED}/bench.yaml --control /run/control"
        self._pid = guest.run(f"{command} >/dev/null 2>{SHARED}/log & echo $!").strip()
        self.wait_for_log("ready")

    @property
    def log(self):
        """Since the last reload began."""
        return self._log.read_text()[self._seen :]

    def wait_for_log(self, text):
        wait_for(lambda: text in self.log or "Traceback" in self.log, TIMEOUT)
        assert "Traceback" not in self.log, self.log

    def reload(self, ports):
        """True if the daemon took these ports, which are given as their keys by their paths."""
        self._seen += len(self.log)
        self._write(ports)
        self.guest.run(f"kill -HUP {self._pid}")
        self.wait_for_log("reload")
        return "reload failed" not in self.log

    def serve(self, path, **keys):
        assert self.reload({path: keys}), self.log

    def _write(self, ports):
        devices = [{"profile": "xbl-c41a", "unit": 1}]
        bench = {"ports": [{"serial": path, "devices": devices, **keys} for path, keys in ports.items()]}
        (self.guest.folder / "bench.yaml").write_text(json.dumps(bench))


@pytest.fixture(scope="module")
def guest():
    # Short, as socket paths must be.
    folder = Path(tempfile.mkdtemp(prefix="rs-vm-"))
    guest = Guest(folder)
    try:
        guest.wait_for_boot()
        guest.plug()
        yield guest
    finally:
        guest.stop()
        shutil.rmtree(folder)


@pytest.fixture(scope="module")
def running(guest):
    return GuestDaemon(guest)


def assert_answers(guest, name):
    with guest.wire(name) as wire:
        assert wire.exchange(QUERY, len(REPLY), 60) == REPLY


def send_in_batches(wire, frame, size, pause):
    """No reply may come before the last batch."""
    *batches, last = (frame[start : start + size] for start in range(0, len(frame), size))
    for batch in batches:
        assert wire.exchange(batch, timeout=pause) == b""
    wire.send(last)


@pytest.mark.parametrize("name", ["ttyS1", "ttyUSB0"])
def test_the_driver_has_the_ports_settings_and_a_read_is_answered(guest, running, name):
    running.serve(f"/dev/{name}", baud=19200, parity="even", patience=3000)
    assert {"19200", "parenb", "-parodd", "cs8", "ignbrk"} <= set(guest.run(f"stty -a -F /dev/{name}").split())
    assert_answers(guest, name)


def test_ascii_is_7e1(guest, running):
    running.serve("/dev/ttyS1", framing="ascii")
    assert {"parenb", "-parodd", "cs7", "-cstopb"} <= set(guest.run("stty -a -F /dev/ttyS1").split())
    with guest.wire("ttyS1") as wire:
        assert wire.exchange(b":0103006B00038E\r\n", 23, 60) == b":010306000000000000F6\r\n"


def test_a_write_whose_last_byte_is_00_and_stays_in_the_fifo(guest, running):
    running.serve("/dev/ttyS1", patience=3000)
    with guest.wire("ttyS1") as wire:
        send_in_batches(wire, bytes.fromhex("01 10 00 00 00 04 08 00 00 00 00 00 00 00 A6 36 00"), 16, 0.2)
        assert wire.receive(8, 60) + wire.receive() == rtu("01 10 0000 0004")


def test_a_long_write_in_fifo_batches_at_a_low_rate_with_the_default_patience(guest, running):
    running.serve("/dev/ttyS2", baud=300)
    with guest.wire("ttyS2") as wire:
        send_in_batches(wire, rtu("01 10 0064 0014 28" + "1234" * 20), 8, 8 * 10 / 300)
        assert wire.receive(8, 60) == rtu("01 10 0064 0014")


def test_a_break_after_a_read_is_no_data_even_with_strict_timing(guest, running):
    # The rate is so low that the break comes within the silence.
    running.serve("/dev/ttyS2", baud=50, timing="strict")
    with guest.wire("ttyS2") as wire:
        assert wire.exchange(QUERY, timeout=0.04) == b""
        guest.send_break("ttyS2")
        assert wire.receive(len(REPLY), 60) == REPLY


def test_a_program_that_already_reads_the_port_is_named(guest, running):
    running.serve("/dev/ttyS3")
    reader = guest.run("stty -F /dev/ttyS1 raw; exec 3</dev/ttyS1; cat <&3 >/dev/null & echo $!").strip()
    assert not running.reload({"/dev/ttyS1": {}})
    assert f"in use by another program, cat (pid {reader})" in running.log
    guest.run(f"kill {reader}")


@pytest.mark.parametrize(
    ("name", "keys", "reason"),
    [
        ("ttyS1", {"baud": 230400}, "refuses the baud rate 230400"),
        ("ttyS1", {"rs485": True}, "no RS-485 direction control"),
        ("ttyUSB0", {"rs485": True}, "no RS-485 direction control"),
    ],
)
def test_a_reload_with_what_the_driver_refuses_fails_and_the_old_settings_serve_on(guest, running, name, keys, reason):
    running.serve(f"/dev/{name}", baud=4800, patience=3000)
    assert not running.reload({f"/dev/{name}": keys})
    assert reason in running.log
    assert guest.run(f"stty -F /dev/{name} speed") == "4800\n"
    assert_answers(guest, name)


@pytest.mark.parametrize("level", ["low", "high"])
def test_rts_stays_at_a_fixed_level(guest, running, level):
    running.serve("/dev/ttyS1", rts=level, patience=3000)
    assert_answers(guest, "ttyS1")
    assert ("RTS" in guest.run("grep ^1: /proc/tty/driver/serial")) == (level == "high")


def test_an_adapter_is_unplugged_and_plugged_in_again_while_another_port_serves_on(guest, running):
    assert running.reload({"/dev/ttyUSB0": {"patience": 3001}, "/dev/ttyS1": {"patience": 3001}})
    opened = running.log.count("port opened")
    guest.unplug()
    running.wait_for_log("unplugged")
    assert_answers(guest, "ttyS1")
    guest.plug()
    wait_for(lambda: running.log.count("port opened") > opened, TIMEOUT)
    assert_answers(guest, "ttyUSB0")


def test_masters_with_even_parity_reach_us_through_the_kernels_null_modem(guest, running):
    running.serve("/dev/ttyGS0", baud=19200, parity="even")
    script = """
import minimalmodbus, pymodbus.client, serial
with serial.Serial("/dev/ttyACM0", 19200, parity="E", timeout=60) as port:
    port.rts = port.dtr = False
    port.rts = port.dtr = True
    minimalmodbus.Instrument(port, 1).write_register(7, 1234)
with pymodbus.client.ModbusSerialClient("/dev/ttyACM0", baudrate=19200, parity="E", timeout=60) as master:
    print(master.read_holding_registers(7).registers)
from serial.tools.list_ports import comports
print("/dev/ttyACM0" in [port.device for port in comports()])
"""
    assert guest.run(shlex.join([sys.executable, "-c", script])) == "[1234]\nTrue\n"
    assert "1234" in guest.run("mbpoll -m rtu -b 19200 -P even -o 10 -r 8 -1 -q /dev/ttyACM0")


def test_a_cdc_acm_port_is_served(guest, running):
    running.serve("/dev/ttyACM0", baud=19200, parity="even")
    assert "Written 1" in guest.run("mbpoll -m rtu -b 9600 -P none -o 10 -r 9 -1 /dev/ttyGS0 5")
