"""Opening and closing a real serial adapter. Both can block, so both are run in a thread."""

import contextlib
import errno
import fcntl
import grp
import os
import stat
import termios

import serial

from relaysim.errors import RelaysimError
from relaysim.transport.serial.mismatch import differences
from relaysim.transport.serial.other_readers import other_readers
from relaysim.transport.serial.rs485 import enable_rs485, restore_rs485
from relaysim.transport.serial.terminal import TIOCNXCL, ignore_line_errors, read_settings
from relaysim.transport.settings import PortSettings

_PARITY = {"none": serial.PARITY_NONE, "even": serial.PARITY_EVEN, "odd": serial.PARITY_ODD}
# The major number of /dev/null and its like, which many programs have open.
_MEMORY_DEVICES = 1
_NOT_THERE = (errno.ENOENT, errno.ENODEV, errno.ENXIO, errno.EIO)


class AdapterAbsent(RelaysimError):
    """The adapter is not there, but may yet be plugged in."""


class Adapter:
    """A serial port, opened for us alone and with its settings proved. Raises RelaysimError, saying what to do."""

    def __init__(self, settings: PortSettings) -> None:
        self.settings = settings
        path = settings.endpoint
        device = os.path.realpath(path)
        self._is_pty = device.startswith("/dev/pts/")
        # The device side of a USB serial gadget has no line: it takes no settings, and passes bytes at once.
        self.has_wire = not os.path.basename(device).startswith("ttyGS")
        # What may go wrong although the port has opened.
        self.warning = ""
        self._earlier_rs485 = b""
        self._port = serial.Serial(None, timeout=0, exclusive=True)
        try:
            status = os.stat(path)
            if not stat.S_ISCHR(status.st_mode) or os.major(status.st_rdev) == _MEMORY_DEVICES:
                raise RelaysimError(f"{path} is not a serial port; look under /dev/serial/by-id, or use `pty`")
            self._check_readers()
            self._open()
            self._set_up_rts()
        except RelaysimError:
            self.close()
            raise
        except (OSError, ValueError, termios.error) as error:
            self.close()
            raise _explained(settings, error) from None

    def close(self) -> None:
        if not self._port.is_open:
            return
        with contextlib.suppress(OSError, termios.error):
            fcntl.ioctl(self.fd, TIOCNXCL)
            # What a stalled line has not taken would hold up the close for 30 s.
            self._port.reset_output_buffer()
        with contextlib.suppress(OSError):
            if self._earlier_rs485:
                restore_rs485(self.fd, self._earlier_rs485)
        with contextlib.suppress(OSError):
            self._port.close()

    @property
    def fd(self) -> int:
        return self._port.fileno()

    def _check_readers(self) -> None:
        path = self.settings.endpoint
        if readers := other_readers(path):
            # Tools often hold a PTY open only to keep it alive.
            if not self._is_pty:
                raise RelaysimError(f"{path} is in use by another program, {readers}; stop that one")
            self.warning = f"{readers} had the port open first, and takes the master's bytes if it reads; stop it"

    def _open(self) -> None:
        settings, port = self.settings, self._port
        port.port = settings.endpoint
        if self.has_wire:
            port.baudrate, port.stopbits = settings.baud, settings.stop_bits
            port.bytesize, port.parity = settings.data_bits, _PARITY[settings.parity]
        port.open()
        # A driver keeps its old value in place of one that it cannot do, and reports success.
        if self.has_wire and (refused := differences(read_settings(self.fd, self._is_pty), settings)):
            name, kept, asked = refused[0]
            fix = "choose a setting that it has, or another adapter"
            raise RelaysimError(f"the driver of {port.port} refuses the {name} {asked} and has {kept} instead; {fix}")
        ignore_line_errors(self.fd)
        # pyserial's lock binds only programs that ask for it; this one binds all but root.
        # On a PTY, such as socat's, it would outlive a killed daemon and lock out the next.
        if not self._is_pty:
            fcntl.ioctl(self.fd, termios.TIOCEXCL)
        # Many drivers have no such mode.
        with contextlib.suppress(ValueError, OSError):
            port.set_low_latency_mode(True)

    def _set_up_rts(self) -> None:
        settings = self.settings
        if settings.rs485:
            self._earlier_rs485 = enable_rs485(self.fd, settings.endpoint, settings.rs485, settings.echo)
        elif settings.rts:
            try:
                self._port.rts = settings.rts == "high"
            except OSError:
                raise RelaysimError(f"{settings.endpoint} has no RTS line; leave out `rts`") from None


def _explained(settings: PortSettings, error: Exception) -> RelaysimError:
    path, code = settings.endpoint, getattr(error, "errno", None)
    if code in _NOT_THERE:
        return AdapterAbsent(f"{path} is not there; plug the adapter in, or check the path under /dev/serial/by-id")
    if code == errno.EACCES:
        fix = (
            f"add this user to the {_group_of(path)} group (sudo usermod -aG {_group_of(path)} $USER, then log in anew)"
        )
        return RelaysimError(f"no permission to open {path}; {fix}")
    if code == errno.EPERM:
        return RelaysimError(f"opening {path} is barred; allow it with DeviceAllow= in the unit, or --device in Docker")
    if code in (errno.EBUSY, errno.EAGAIN):
        who = other_readers(path) or f"which `sudo fuser -v {path}` names"
        return RelaysimError(f"{path} is in use by another program, {who}; stop that one")
    fix = "check that it is a serial port and that its driver takes these settings"
    return RelaysimError(f"cannot set {path} to {settings.describe()} ({error}); {fix}")


def _group_of(path: str) -> str:
    with contextlib.suppress(OSError, KeyError):
        # Joining root's group, or the tty group that may write to every terminal, would be bad advice.
        if (name := grp.getgrgid(os.stat(path).st_gid).gr_name) not in ("root", "tty"):
            return name
    return "dialout"
