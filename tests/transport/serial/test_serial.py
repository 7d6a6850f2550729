"""Real ports, with a PTY standing in for the adapter."""

import ctypes
import errno
import fcntl
import os
import struct
import subprocess
import termios
import time
from types import SimpleNamespace

import pytest

from relaysim import Bench, RelaysimError
from relaysim.transport.serial import timer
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
    assert settings[0] & (termios.INPCK | termios.IGNBRK | termios.BRKINT) == termios.INPCK | termios.IGNBRK
    adapter.line.send(QUERY[:4])
    time.sleep(0.005)
    assert adapter.line.exchange(QUERY[4:], len(REPLY)) == REPLY


@pytest.mark.long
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


def test_a_relay_set_to_another_parity_than_its_neighbours_stops_answering(relaysim_bench, adapter):
    bench = relaysim_bench("be1-851", "xbl-c41a", serial=adapter.plug().path)
    even_parity = rtu("01 06 03D9 0001")
    assert adapter.line.exchange(even_parity, 8) == even_parity
    assert adapter.line.exchange(rtu("01 03 03D9 0001")) == b""
    assert adapter.line.exchange(rtu("02 03 0000 0001"), 7) == rtu("02 03 02 0000")
    assert bench.status()["ports"][0]["dropped"] == {"port-settings": 1}


def test_a_killed_daemon_leaves_no_exclusive_mode_on_a_pty(daemon, adapter):
    daemon("--profile", "xbl-c41a", "--serial", adapter.plug().path).kill()
    assert fcntl.ioctl(adapter.port_fd, TIOCGEXCL, bytes(4)) == bytes(4)


def test_a_write_whose_last_byte_is_00_and_comes_late_is_answered_once(relaysim_bench, adapter):
    bench = relaysim_bench("xbl-c41a", serial=adapter.plug().path, patience=2000)
    assert adapter.line.exchange(bytes.fromhex("01 10 00 00 00 04 08 00 00 00 00 00 00 00 A6 36"), timeout=0.05) == b""
    assert adapter.line.exchange(b"\0", 8) == rtu("01 10 0000 0004")
    assert (bench.status()["ports"][0]["queries"], bench.status()["ports"][0]["dropped"]) == (1, {})


def test_patience_grows_at_a_low_rate(relaysim_bench, adapter):
    relaysim_bench("xbl-c41a", serial=adapter.plug().path, baud=1200)
    frame = rtu("01 10 0000 0014 28" + "1234" * 20)
    for start in range(0, 48, 8):
        # A 16550A hands over eight bytes at a time, which take 67 ms here.
        assert adapter.line.exchange(frame[start : start + 8], timeout=0.067) == b""
    assert adapter.line.exchange(frame[48:], 8) == rtu("01 10 0000 0014")


def test_a_master_that_waits_out_a_reply_of_10_bit_characters_is_not_too_soon(relaysim_bench, adapter):
    bench = relaysim_bench("xbl-c41a", serial=adapter.plug().path, baud=2400)
    assert len(adapter.line.exchange(rtu("01 03 0000 007D"), 255)) == 255
    # The rest of the reply's time on a wire, and the silence. At 11 bits it would be 100 ms longer.
    assert adapter.line.receive(timeout=(255 * 10 + 3.5 * 11) / 2400 + 0.01) == b""
    assert adapter.line.exchange(QUERY, len(REPLY)) == REPLY
    assert bench.report()["ports"][0]["frames_too_soon"] == 0


@pytest.mark.parametrize(
    ("keys", "shown"), [({}, "7E1"), ({"parity": "odd"}, "7O1"), ({"parity": "none"}, "7N1"), ({"data_bits": 8}, "8N1")]
)
def test_ascii_is_7e1_unless_the_file_says_otherwise(relaysim_bench, adapter, keys, shown):
    bench = relaysim_bench("xbl-c41a", serial=adapter.plug().path, framing="ascii", **keys)
    assert bench.status()["ports"][0]["settings"] == f"ASCII 9600 {shown}"


def test_a_program_that_was_reading_first_is_named(relaysim_bench, adapter):
    with subprocess.Popen(["cat"], stdin=adapter.plug().port_fd, stdout=subprocess.DEVNULL) as reader:
        try:
            (warning,) = relaysim_bench("xbl-c41a", serial=adapter.path).status()["ports"][0]["warnings"]
        finally:
            reader.kill()
    assert warning.startswith(f"cat (pid {reader.pid}) had the port open")


def test_a_reload_that_a_real_port_refuses_changes_nothing(daemon, cli, adapter, tmp_path):
    other = Adapter(tmp_path / "ttyUSB1").plug()

    def bench_file(first, second, unit):
        devices = f"devices: [{{profile: xbl-c41a, unit: {unit}}}]"
        ports = f"{{serial: {other.path}, {first}, {devices}}}, {{serial: {adapter.path}, {second}, {devices}}}"
        return write(tmp_path / "bench.yaml", f"ports: [{ports}]")

    adapter.plug()
    running = daemon(bench_file("baud: 9600", "baud: 9600", 1))
    bench_file("baud: 19200", "rs485: true", 2)
    assert not running.reload()
    assert "no RS-485 direction control" in running.log
    assert adapter.line.exchange(QUERY, len(REPLY)) == REPLY
    wait_for(lambda: termios.tcgetattr(other.port_fd)[5] == termios.B9600)
    assert wait_for(lambda: other.line.exchange(QUERY)) == REPLY
    bench_file("baud: 9600", "baud: 19200", 2)
    assert running.reload()
    assert termios.tcgetattr(adapter.port_fd)[5] == termios.B19200
    assert adapter.line.exchange(rtu("02 03 0000 0001"), 7) == rtu("02 03 02 0000")
    other.pull()


@pytest.fixture
def board(monkeypatch):
    """A driver with an RS-485 mode, which no PTY or emulated chip has. RTS is low while it sends, for 2 ms more."""
    board, real_ioctl = SimpleNamespace(mode=(0b100, 0, 2), has_delays=True), fcntl.ioctl

    def ioctl(fd, request, *arguments):
        if request == 0x542E:
            return struct.pack("3I20x", *board.mode)
        if request == 0x542F:
            flags, *delays = struct.unpack("3I20x", arguments[0])
            board.mode = (flags, *(delays if board.has_delays else board.mode[1:]))
            return arguments[0]
        return real_ioctl(fd, request, *arguments)

    monkeypatch.setattr(fcntl, "ioctl", ioctl)
    return board


@pytest.mark.parametrize(
    ("keys", "mode"),
    [
        ({}, (0b00101, 0, 2)),
        ({"echo": True}, (0b10101, 0, 2)),
        ({"rs485_polarity": "high", "rs485_delay_before": 3, "rs485_delay_after": 0}, (0b00011, 3, 0)),
    ],
)
def test_rs485_changes_only_what_was_asked_for_and_is_restored(adapter, board, keys, mode):
    with Bench("xbl-c41a", serial=adapter.plug().path, rs485=True, **keys):
        assert board.mode == mode
    assert board.mode == (0b100, 0, 2)


def test_an_rs485_delay_that_the_driver_drops_is_an_error(adapter, board):
    board.has_delays = False
    with pytest.raises(RelaysimError, match="does not take this `rs485_delay_before`"):
        Bench("xbl-c41a", serial=adapter.plug().path, rs485=True, rs485_delay_before=3).start()
    assert board.mode == (0b100, 0, 2)


def echo_until_quiet(line, query):
    """Play an adapter that hears itself, and return all that the bench sent."""
    sent = data = line.exchange(query, 1)
    while data and len(sent) < 2000:
        data = line.exchange(data, 1, timeout=0.3)
        sent += data
    return sent


@pytest.mark.parametrize(
    ("query", "most"), [(QUERY, len(REPLY)), (rtu("01 06 0005 0007"), 1000)], ids=["read", "write"]
)
def test_an_echo_is_noticed_said_and_stopped(relaysim_bench, adapter, query, most):
    bench = relaysim_bench("xbl-c41a", serial=adapter.plug().path, baud=1200)
    assert 0 < len(echo_until_quiet(adapter.line, query)) <= most
    (warning,) = bench.status()["ports"][0]["warnings"]
    assert "`echo: true`" in warning
    assert echo_until_quiet(adapter.line, query) in (REPLY, query)


def test_a_master_that_repeats_one_write_is_no_echo(relaysim_bench, adapter):
    bench = relaysim_bench("xbl-c41a", serial=adapter.plug().path, baud=115200)
    query = rtu("01 06 0005 0007")
    assert [adapter.line.exchange(query, 8) for _ in range(30)] == [query] * 30
    assert bench.status()["ports"][0]["warnings"] == []


def test_a_32_bit_library_gets_64_bit_times_under_their_own_name():
    library = SimpleNamespace(timerfd_settime="plain", __timerfd_settime64="explicit")
    function, spec = timer._find_settime(library)
    assert (function, ctypes.sizeof(spec)) == ("explicit", 32)
