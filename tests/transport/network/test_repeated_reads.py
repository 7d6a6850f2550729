"""A read that a master repeats takes a shorter way, which must show every change as the long way does."""

import json
import socket

import pytest

from tests.support.benches import write
from tests.support.masters import Master, refusal

READ = bytes.fromhex("0000 0006 01 03 0000 0001")


def test_values_faults_resets_and_counters(daemon, cli):
    running = daemon("--profile", "xbl-c41a", "--tcp", "0")
    with Master(running.address) as master:

        def reads():
            return [master.read(40001)[0] for _ in range(3)]

        assert reads() == [0, 0, 0]
        cli("set", "xbl-c41a", "40001", "5")
        assert reads() == [5, 5, 5]
        cli("fault", "add", "xbl-c41a", "exception", "--code", "6", "--count", "1")
        assert (refusal(master.read, 40001), reads()) == (6, [5, 5, 5])
        assert json.loads(cli("status", "--json").stdout)["devices"][0]["queries"] == 10
        assert json.loads(cli("report", "--reset", "--json").stdout)["ports"][0]["devices"][0]["polls"][0]["count"] == 9
        assert reads() == [5, 5, 5]
        assert json.loads(cli("report", "--json").stdout)["ports"][0]["devices"][0]["polls"][0]["count"] == 3
        cli("reset", "xbl-c41a")
        assert reads() == [0, 0, 0]


def test_counters_listen_only_mode_and_a_frame_in_pieces(daemon, tmp_path):
    profile = write(tmp_path / "p.yaml", "rules: {functions: [3, 8]}\npoints: {a: {register: 40001, default: 7}}")
    with socket.create_connection(daemon("--profile", profile, "--tcp", "0").address, 10) as line:

        def ask(data):
            line.sendall(data)
            return line.recv(300).hex(" ")

        for number in (1, 2, 3):
            assert ask(bytes((0, number)) + READ) == f"00 0{number} 00 00 00 05 01 03 02 00 07"
        for counter, count in (("0B", 4), ("0E", 5)):
            assert ask(bytes.fromhex(f"0000 0000 0006 01 08 00{counter} 0000")).endswith(f"00 0{count}")
        # The second half of this loop-back looks exactly like the repeated read.
        assert ask(b"\0\0" + READ + bytes.fromhex("0009 0000 0010 01 08 0000")).endswith("00 07")
        assert ask(b"\0\0" + READ) == (bytes.fromhex("0009 0000 0010 01 08 0000 0000") + READ).hex(" ")
        for _ in range(2):
            assert ask(b"\0\0" + READ).endswith("00 07")
        line.sendall(bytes.fromhex("0000 0000 0006 01 08 0004 0000"))
        line.settimeout(0.3)
        for data in (b"", b"\0\0" + READ):
            with pytest.raises(TimeoutError):
                ask(data)


def test_a_decs_250_that_stops_allowing_reads(daemon, cli):
    with Master(daemon("--profile", "decs-250", "--tcp", "0").address) as master:
        assert master.read(47251, 2) == master.read(47251, 2)
        assert cli("set", "decs-250", "unsecured_access", "0").returncode == 0
        assert refusal(master.read, 47251, 2) == 1
