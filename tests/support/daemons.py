"""The installed command, run as a user runs it."""

import json
import os
import re
import resource
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
RELAYSIM = str(Path(sys.executable).with_name("relaysim"))


def needs(tool):
    """Skips where a Debian package is absent, except in CI, which installs them all."""
    absent = shutil.which(tool) is None and not os.environ.get("CI")
    return pytest.mark.skipif(absent, reason=f"needs {tool} (apt-get install {tool})")


def wait_for(condition, timeout=20):
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return result


def run_command(*arguments, **options):
    return subprocess.run([RELAYSIM, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options)


def output_of(*arguments, **options):
    result = run_command(*arguments, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Daemon:
    """`relaysim run`, with its output in files. Returns once it is ready."""

    def __init__(self, folder, *arguments, **options):
        folder.mkdir(exist_ok=True)
        self._log, self._output = folder / "log", folder / "output"
        with self._log.open("w") as log, self._output.open("w") as output:
            self.process = subprocess.Popen(
                [RELAYSIM, "run", *map(str, arguments)], stdout=output, stderr=log, **options
            )
        try:
            wait_for(lambda: "ready" in self.log or self.process.poll() is not None)
            assert self.process.poll() is None, self.log
        except BaseException:
            self.kill()
            raise

    @property
    def log(self):
        return self._log.read_text()

    @property
    def output(self):
        return self._output.read_text()

    @property
    def address(self):
        """Of its first TCP port."""
        return "127.0.0.1", int(re.search(r"^127\.0\.0\.1:(\d+)", self.output, re.M)[1])

    @property
    def page_url(self):
        return re.search(r"Page: (\S+)", self.output)[1]

    def events(self):
        """With --log-format json."""
        return [json.loads(line) for line in self.log.split("\n")[:-1]]

    def wait_for_log(self, text, count=1):
        try:
            wait_for(lambda: self.log.count(text) >= count)
        except AssertionError:
            raise AssertionError(f"{text!r} is not in the log:\n{self.log}") from None

    def reload(self):
        """True if the new file was applied."""
        applied, refused = self.log.count("reloaded"), self.log.count("reload failed")
        self.process.send_signal(signal.SIGHUP)
        wait_for(lambda: (self.log.count("reloaded"), self.log.count("reload failed")) != (applied, refused))
        return self.log.count("reloaded") > applied

    @contextmanager
    def full_disk(self, size):
        """No file may grow beyond `size` bytes. That fails the writes as a full disk does, and needs no mount."""
        soft, hard = resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (size, hard))
        yield
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (soft, hard))

    def cpu_seconds(self):
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def memory_kb(self):
        return int(Path(f"/proc/{self.process.pid}/status").read_text().partition("VmRSS:")[2].split()[0])

    def stop(self):
        self.process.terminate()
        return self.process.wait(20)

    def kill(self):
        self.process.kill()
        self.process.wait()
