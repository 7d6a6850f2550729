"""Real ports, with a PTY standing in for the adapter."""

import errno
import fcntl
import os
import termios
import time

import pytest

from relaysim import Bench, RelaysimError
from tests.support.adapter import TIOCGEXCL, Adapter
from tests.support.benches import write
from tests.support.daemons import wait_for
from tests.support.line_cases import QUERY, REPLY
from tests.support.masters import Master, rtu


@pytest.fixture
def adapter(tmp_path):
    adapter = Adapter(tmp_path / "ttyUSB0")
    yield adapter
    adapter.pull()


def test_a_real_port_gets_its_settings_and_is_tolerant_by_default(daemon, adapter):
    adapter.plug()
    daemon("--profile", "xbl-c41a", "--serial", adapter.path, "--baud", 19200, "--parity", "E", "--stop-bits", 2)
    settings = termios.tcgetattr(adapter.port_fd)
    assert (settings[5], bool(settings[2] & termios.CSTOPB)) == (termios.B19200, True)
    assert settings[0] & termios.INPCK
    adapter.line.send(QUERY[:4])
    time.sleep(0.005)
    assert adapter.line.exchange(QUERY[4:], len(REPLY)) == REPLY


def test_an_adapter_is_waited_for_pulled_and_reopened(daemon, adapter, tmp_path):
    devices = "devices: [{profile: xbl-c41a, unit: 1}]"
    bench = f"ports: [{{serial: {adapter.path}, {devices}}}, {{pty: {tmp_path}/other, {devices}}}]"
    running = daemon(write(tmp_path / "bench.yaml", bench))
    descriptors = set()
    for round_ in (1, 2, 3):
        running.wait_for_log("waiting for the port", round_)
        before = running.cpu_seconds()
        time.sleep(1.1)
        assert running.cpu_seconds() - before < 0.1
        descriptors.add(len(os.listdir(f"/proc/{running.process.pid}/fd")))
        with Master(tmp_path / "other") as master:
            assert master.read(40001) == [0]
        adapter.plug()
        running.wait_for_log("port opened", round_)
        assert adapter.line.exchange(QUERY, len(REPLY)) == REPLY
        assert running.log.count("waiting for the port") == running.log.count("port opened") == round_
        adapter.pull()
    assert len(descriptors) == 1
    assert running.stop() == 0


def test_a_port_is_opened_exclusively(daemon, cli, adapter):
    arguments = ("--profile", "xbl-c41a", "--serial", adapter.plug().path)
    daemon(*arguments)
    result = cli("run", *arguments)
    assert (result.returncode, "in use by another program" in result.stderr) == (1, True)
    assert adapter.line.exchange(QUERY, len(REPLY)) == REPLY


def test_what_is_no_serial_port_says_so(cli, tmp_path):
    for path in (write(tmp_path / "file", "x"), "/dev/null"):
        result = cli("run", "--profile", "xbl-c41a", "--serial", path)
        assert (result.returncode, "a serial port" in result.stderr) == (1, True)


def test_a_driver_without_rs485_says_so(cli, adapter):
    result = cli("run", "--profile", "xbl-c41a", "--serial", adapter.plug().path, "--rs485")
    assert (result.returncode, "no RS-485 direction control" in result.stderr) == (1, True)


def test_no_permission_names_the_dialout_group(adapter, monkeypatch):
    real_open = os.open

    # Root may open anything, so the refusal has to be staged.
    def guarded_open(path, *arguments, **options):
        if str(path) == str(adapter.path):
            raise PermissionError(errno.EACCES, "Permission denied")
        return real_open(path, *arguments, **options)

    adapter.plug()
    monkeypatch.setattr(os, "open", guarded_open)
    with pytest.raises(RelaysimError, match="usermod -aG dialout"):
        Bench("xbl-c41a", serial=adapter.path).start()


def test_a_lone_relay_changes_the_port_after_its_reply(relaysim_bench, adapter):
    bench = relaysim_bench("be1-851", serial=adapter.plug().path)
    two_stop_bits = rtu("01 06 03DB 0002")
    assert adapter.line.exchange(two_stop_bits, 8) == two_stop_bits
    wait_for(lambda: termios.tcgetattr(adapter.port_fd)[2] & termios.CSTOPB)
    assert wait_for(lambda: adapter.line.exchange(rtu("01 03 03DB 0001"))) == rtu("01 03 02 0002")
    assert bench.status()["ports"][0]["settings"] == "RTU 9600 8N2"


def test_a_relay_set_to_another_parity_than_its_neighbours_goes_deaf(relaysim_bench, adapter):
    bench = relaysim_bench("be1-851", "xbl-c41a", serial=adapter.plug().path)
    even_parity = rtu("01 06 03D9 0001")
    assert adapter.line.exchange(even_parity, 8) == even_parity
    assert adapter.line.exchange(rtu("01 03 03D9 0001")) == b""
    assert adapter.line.exchange(rtu("02 03 0000 0001"), 7) == rtu("02 03 02 0000")
    assert bench.status()["ports"][0]["dropped"] == {"port-settings": 1}


def test_a_killed_daemon_leaves_no_exclusive_mode_on_a_pty(daemon, adapter):
    daemon("--profile", "xbl-c41a", "--serial", adapter.plug().path).kill()
    assert fcntl.ioctl(adapter.port_fd, TIOCGEXCL, bytes(4)) == bytes(4)
