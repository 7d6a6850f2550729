"""A Linux guest under QEMU whose serial drivers are real, on emulated chips.

The guest has no network. It sees the host's files read-only, so it runs this checkout with its own Python.
QEMU passes whole bytes at once: it has the 16550A's FIFO, but no rate, parity errors or echo.
"""

import itertools
import json
import re
import socket
import subprocess

from tests.support.daemons import wait_for
from tests.support.masters import RawLine
from tests.vm.image import boot_files

# Where the guest finds `Guest.folder`.
SHARED = "/run/shared"
# Emulation is slow, and slower still on a busy machine.
TIMEOUT = 280

_UARTS = ("ttyS1", "ttyS2", "ttyS3")


class Guest:
    """The running machine. It has three free 16550As, and an FTDI adapter that can be plugged in."""

    def __init__(self, folder):
        self.folder = folder
        self._jobs = itertools.count()
        self._console = folder / "console"
        kernel, initrd = boot_files()
        # Without KVM, which CI machines often lack.
        command = ["qemu-system-x86_64", "-accel", "tcg", "-m", "768", "-nodefaults", "-nic", "none", "-no-reboot"]
        command += ["-display", "none", "-kernel", kernel, "-initrd", initrd, "-device", "qemu-xhci"]
        command += ["-append", "console=ttyS0 quiet panic=-1 mitigations=off"]
        command += ["-virtfs", "local,path=/,mount_tag=root,security_model=none,readonly=on,multidevs=remap"]
        command += ["-virtfs", f"local,path={folder},mount_tag=shared,security_model=none"]
        command += ["-qmp", f"unix:{folder}/qmp,server=on,wait=off", "-serial", "stdio"]
        for name in _UARTS:
            command += ["-chardev", f"socket,id={name},path={folder}/{name},server=on,wait=off"]
            command += ["-serial", f"chardev:{name}"]
        with self._console.open("w") as console:
            self._qemu = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=console, stderr=console, bufsize=0)

    def wait_for_boot(self):
        self._exit_code("boot")

    def stop(self):
        self._qemu.kill()
        self._qemu.communicate()

    def run(self, script):
        """The output of a shell script, which must succeed."""
        job = f"job{next(self._jobs)}"
        (self.folder / f"{job}.sh").write_text(f"set -e\nexport PATH=/usr/bin:/bin\n{script}\n")
        self._qemu.stdin.write(f"{job}\n".encode())
        code, output = self._exit_code(job), (self.folder / f"{job}.out").read_text()
        assert code == 0, output
        return output

    def wire(self, name):
        """The far end of one of the guest's ports, such as ttyS1."""
        return RawLine(self._connect(name).detach())

    def send_break(self, name):
        self._control("chardev-send-break", id=name)

    def plug(self):
        address = {"type": "unix", "data": {"path": f"{self.folder}/ttyUSB0"}}
        backend = {"type": "socket", "data": {"addr": address, "server": True, "wait": False}}
        self._control("chardev-add", id="ttyUSB0", backend=backend)
        self._control("device_add", driver="usb-serial", id="ftdi", chardev="ttyUSB0", **{"always-plugged": True})
        self.run("until [ -e /dev/ttyUSB0 ]; do sleep 0.1; done")

    def unplug(self):
        self._control("device_del", id="ftdi")
        self.run("while [ -e /dev/ttyUSB0 ]; do sleep 0.1; done")
        self._control("chardev-remove", id="ttyUSB0")

    def _exit_code(self, job):
        def finished():
            text = self._console.read_text(errors="replace")
            assert self._qemu.poll() is None, text
            return re.search(rf"finished {job} (\d+)\s", text)

        return int(wait_for(finished, TIMEOUT)[1])

    def _connect(self, name):
        connection = socket.socket(socket.AF_UNIX)
        connection.connect(str(self.folder / name))
        return connection

    def _control(self, command, **arguments):
        with self._connect("qmp") as connection, connection.makefile() as lines:
            for request in ({"execute": "qmp_capabilities"}, {"execute": command, "arguments": arguments}):
                connection.sendall(json.dumps(request).encode())
                answer = next(each for each in map(json.loads, lines) if each.keys() & {"return", "error"})
                assert "return" in answer, answer
