"""Cloning from a serial line on which another master polls."""

import os
import select
import signal
import subprocess
import tty
from pathlib import Path

from tests.clone.support import answer, read, replies_of
from tests.support.daemons import RELAYSIM, wait_for
from tests.support.masters import rtu


def test_listening_sends_nothing_and_keeps_every_unit(tmp_path):
    ours, theirs = os.openpty()
    tty.setraw(theirs)
    arguments = [RELAYSIM, "clone", "--listen", os.ttyname(theirs), "-o", "p.yaml"]
    with subprocess.Popen(arguments, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:

        def bytes_read():
            return int(Path(f"/proc/{process.pid}/io").read_text().split()[1])

        try:
            assert "Listening" in process.stderr.readline()
            # Once the last exchange is being read, those before it have been dealt with.
            for unit in (3, 4, 4):
                data = b"\xff" + rtu(bytes([unit]) + read(0, 1)) + rtu(bytes([unit]) + answer([10 * unit]))
                total = bytes_read() + os.write(ours, data)
                wait_for(lambda total=total: bytes_read() >= total)
        finally:
            process.send_signal(signal.SIGINT)
        process.communicate()
    assert (process.returncode, select.select([ours], [], [], 0)[0]) == (0, [])
    os.close(ours)
    os.close(theirs)
    assert [replies_of(tmp_path / f"p-unit{unit}.yaml", [read(0, 1)]) for unit in (3, 4)] == [
        [answer([30])],
        [answer([40])],
    ]


def test_listening_ends_by_itself_and_says_if_the_line_was_silent(run):
    ours, theirs = os.openpty()
    result = run("clone", "--listen", os.ttyname(theirs), "-o", "p.yaml", "--for", 0.05, code=1)
    os.close(ours)
    os.close(theirs)
    assert "check the baud rate" in result.stderr
