"""Opening and closing a real serial adapter. Both can block, so both are run in a thread."""

import contextlib
import errno
import fcntl
import grp
import os
import stat
import termios

import serial
import serial.rs485

from relaysim.errors import RelaysimError
from relaysim.transport.serial.terminal import TIOCNXCL, check_parity
from relaysim.transport.settings import PortSettings

_PARITY = {"none": serial.PARITY_NONE, "even": serial.PARITY_EVEN, "odd": serial.PARITY_ODD}
_NOT_THERE = (errno.ENOENT, errno.ENODEV, errno.ENXIO, errno.EIO)


class AdapterAbsent(RelaysimError):
    """It may yet be plugged in."""


def open_adapter(settings: PortSettings) -> serial.Serial:
    """Open the port for us alone. Raises RelaysimError, saying what to do."""
    path = settings.endpoint
    port = serial.Serial(
        None, settings.baud, settings.data_bits, _PARITY[settings.parity], settings.stop_bits, 0, exclusive=True
    )
    port.port = path
    if settings.rs485:
        port.rs485_mode = serial.rs485.RS485Settings()
    try:
        if not stat.S_ISCHR(os.stat(path).st_mode):
            raise RelaysimError(f"{path} is not a serial port; look under /dev/serial/by-id, or use `pty`")
        port.open()
        if settings.parity != "none":
            check_parity(port.fileno())
        # pyserial's lock binds only programs that ask for it; this one binds all but root.
        # On a PTY, such as socat's, it would outlive a killed daemon and lock out the next.
        if not os.path.realpath(path).startswith("/dev/pts/"):
            fcntl.ioctl(port.fileno(), termios.TIOCEXCL)
    except (OSError, ValueError, termios.error) as error:
        port.close()
        raise _explained(settings, error) from None
    # Many drivers have no such mode.
    with contextlib.suppress(ValueError, OSError):
        port.set_low_latency_mode(True)
    return port


def close_adapter(port: serial.Serial) -> None:
    with contextlib.suppress(OSError, termios.error):
        fcntl.ioctl(port.fileno(), TIOCNXCL)
        # What a stalled line has not taken would hold up the close for 30 s.
        port.reset_output_buffer()
    with contextlib.suppress(OSError):
        port.close()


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
        return RelaysimError(f"{path} is in use by another program; stop that one (`fuser -v {path}` names it)")
    if "RS485" in str(error):
        return RelaysimError(f"the driver of {path} has no RS-485 direction control; leave out `rs485`")
    fix = "check that it is a serial port and that its driver takes these settings"
    return RelaysimError(f"cannot set {path} to {settings.describe()} ({error}); {fix}")


def _group_of(path: str) -> str:
    with contextlib.suppress(OSError, KeyError):
        # Joining root's group, or the tty group that may write to every terminal, would be bad advice.
        if (name := grp.getgrgid(os.stat(path).st_gid).gr_name) not in ("root", "tty"):
            return name
    return "dialout"
