"""Masters come and go on a virtual port, and its link is ours alone."""

import errno
import fcntl
import os
import select
import stat
import struct
import subprocess
import termios
import time

import pytest
import serial

from relaysim.transport.serial import terminal
from tests.support.adapter import TIOCGEXCL
from tests.support.daemons import needs, wait_for
from tests.support.line_cases import QUERY, REPLY
from tests.support.masters import Master, RawLine, rtu


@pytest.fixture
def link(tmp_path):
    return tmp_path / "links" / "port"


@pytest.fixture
def arguments(link):
    return "--profile", "xbl-c41a", "--unit", 1, "--pty", link


def test_every_byte_value_passes_for_a_master_that_sets_nothing(daemon, arguments, link):
    daemon(*arguments)
    with RawLine(link) as line:
        for data in (bytes(range(128)), bytes(range(128, 256))):
            assert line.exchange(rtu(b"\x01\x10\0\0\0\x40\x80" + data), 8) == rtu("01 10 0000 0040")
            assert line.exchange(rtu("01 03 0000 0040"), 133) == rtu(b"\x01\x03\x80" + data)


def test_a_master_that_turns_on_echo_does_not_start_a_loop(daemon, arguments, link):
    running = daemon(*arguments)
    query = rtu("01 06 000D 1113")
    with RawLine(link) as line:
        settings = termios.tcgetattr(line.fd)
        settings[0] |= termios.ICRNL | termios.IXON
        settings[3] |= termios.ECHO | termios.ICANON
        termios.tcsetattr(line.fd, termios.TCSANOW, settings)
        assert line.exchange(query, 8) == query
        assert line.receive() == b""
    running.wait_for_log("undid the master's terminal settings")


def test_the_next_master_gets_a_clean_port(daemon, cli, arguments, link):
    running = daemon(*arguments)
    with RawLine(link) as crashed:
        fcntl.ioctl(crashed.fd, termios.TIOCEXCL)
        crashed.send(rtu("01 03 0000 0010"))
        assert select.select([crashed.fd], [], [], 20)[0]
        crashed.send(QUERY[:3])
    running.wait_for_log("too-short")
    # The daemon answers this only after it has dealt with the master's leaving.
    cli("status")
    with RawLine(link) as line:
        assert struct.unpack("i", fcntl.ioctl(line.fd, TIOCGEXCL, bytes(4))) == (0,)
        assert line.exchange(QUERY, len(REPLY)) + line.receive() == REPLY


def test_a_port_that_cannot_be_cleaned_is_replaced(relaysim_bench, monkeypatch):
    """What a daemon that is not root meets after an exclusive master."""

    def busy(_):
        raise OSError(errno.EBUSY, "busy")

    port = relaysim_bench("xbl-c41a").port
    made = os.lstat(port).st_ino
    monkeypatch.setattr(terminal, "clean_far_end", busy)
    RawLine(port).close()
    wait_for(lambda: os.lstat(port).st_ino != made)
    monkeypatch.undo()
    with RawLine(port) as line:
        assert line.exchange(QUERY, len(REPLY)) == REPLY


def test_a_write_sent_just_before_closing_is_carried_out(relaysim_bench):
    bench = relaysim_bench("xbl-c41a")
    with RawLine(bench.port) as line:
        line.send(rtu("00 06 0001 0003"))
    assert wait_for(lambda: bench.get("xbl-c41a", "40002")) == 3


def test_masters_that_reopen_at_once_are_all_answered(daemon, arguments, link):
    daemon(*arguments)
    for _ in range(200):
        with RawLine(link) as line:
            assert line.exchange(QUERY, len(REPLY)) == REPLY


def test_a_master_that_stops_reading_blocks_nothing(daemon, cli, link):
    running = daemon("--profile", "xbl-c41a", "--pty", link, "--baud", 115200)
    with RawLine(link) as flooding:
        wait_for(lambda: flooding.send(rtu("01 03 0000 007D")) or "reply-unread" in running.log, 60)
        assert cli("status").returncode == 0
    with Master(link, baud=115200) as master:
        assert master.read(40001) == [0]


def test_no_wakeups_once_the_master_has_gone(daemon, arguments, link):
    running = daemon(*arguments)
    with Master(link) as master:
        master.read(40001)
    before = running.cpu_seconds()
    time.sleep(1)
    assert running.cpu_seconds() - before < 0.1


def test_opening_with_parity_works_again_and_again(daemon, arguments, link):
    daemon(*arguments)
    for _ in range(4):
        with serial.Serial(str(link), 9600, parity="E", timeout=5) as port:
            port.write(QUERY)
            assert port.read(len(REPLY)) == REPLY


def test_another_baud_rate_is_answered_with_a_warning(daemon, arguments, link):
    running = daemon(*arguments)
    with Master(link, baud=19200) as master:
        assert master.read(40001) == [0]
    running.wait_for_log("it set 19200 and the port has 9600")


@pytest.mark.parametrize(
    ("port", "master", "text"),
    [
        ({}, {"baudrate": 19200}, "baud rate: it set 19200 and the port has 9600"),
        ({}, {"baudrate": 14400}, "baud rate: it set 14400 and the port has 9600"),
        ({"baud": 14400}, {"baudrate": 38400}, "baud rate: it set 38400 and the port has 14400"),
        ({}, {"stopbits": 2}, "stop bits: it set 2 and the port has 1"),
        ({"stop_bits": 2}, {}, "stop bits: it set 1 and the port has 2"),
        ({"parity": "even"}, {"parity": "O"}, "parity: it set odd and the port has even"),
        ({"parity": "odd"}, {}, "parity: it set none or even and the port has odd"),
    ],
)
def test_with_mismatch_silence_only_a_master_with_the_ports_settings_is_answered(relaysim_bench, port, master, text):
    bench = relaysim_bench("xbl-c41a", mismatch="silence", **port)
    # This master sets nothing, and so finds the port's own settings.
    with RawLine(bench.port) as line:
        assert line.exchange(QUERY, len(REPLY)) == REPLY
        right = fcntl.ioctl(line.fd, serial.serialposix.TCGETS2, bytes(44))
        with serial.Serial(bench.port, **master) as wrong:
            wrong.write(QUERY)
            wait_for(lambda: bench.status()["ports"][0]["dropped"] == {"master-settings": 1})
        (warning,) = bench.status()["ports"][0]["warnings"]
        assert text in warning
        fcntl.ioctl(line.fd, serial.serialposix.TCSETS2, right)
        assert line.exchange(rtu("01 03 0000 0001"), 7) == rtu("01 03 02 0000")
    assert bench.status()["ports"][0]["warnings"] == []
    assert bench.report()["ports"][0]["warnings"] == [{"text": warning, "count": 1}]


@needs("mbpoll")
def test_mbpolls_even_parity_shows_in_status_and_report_after_it_has_gone(daemon, cli, arguments, link):
    daemon(*arguments)
    subprocess.run(["mbpoll", "-m", "rtu", "-b", "9600", "-o", "10", "-1", link], check=True, capture_output=True)
    for command in ("status", "report"):
        assert "parity: it set even and the port has none" in cli(command).stdout


def test_the_port_is_for_the_daemons_user_and_group_and_sigterm_removes_it(daemon, arguments, link):
    running = daemon(*arguments)
    assert (stat.S_IMODE(link.stat().st_mode), link.stat().st_gid) == (0o660, os.getegid())
    assert running.stop() == 0
    assert list(link.parent.iterdir()) == []


def test_a_file_is_never_replaced(cli, arguments, link):
    link.parent.mkdir()
    link.write_text("precious")
    result = cli("run", *arguments)
    assert (result.returncode, link.read_text()) == (1, "precious")
    assert "not a link" in result.stderr


def test_another_programs_link_is_never_replaced(cli, arguments, link):
    link.parent.mkdir()
    link.symlink_to("/dev/null")
    result = cli("run", *arguments)
    assert (result.returncode, os.readlink(link)) == (1, "/dev/null")
    assert "another program's link" in result.stderr


def test_a_running_daemons_link_is_kept_and_a_dead_ones_is_taken(daemon, cli, arguments, link):
    first = daemon(*arguments)
    result = cli("run", *arguments)
    assert (result.returncode, "running relaysim" in result.stderr) == (1, True)
    with Master(link) as master:
        master.write_one(40001, 5)
    first.kill()
    # Someone else now has the dead daemon's PTY number, so its link does not dangle.
    squatter = os.openpty()
    daemon(*arguments)
    with Master(link) as master:
        assert master.read(40001) == [0]
    for fd in squatter:
        os.close(fd)
