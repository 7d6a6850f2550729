"""The terminal settings of real and virtual ports. Both ends of a PTY share one set."""

import contextlib
import fcntl
import os
import termios
from array import array

from relaysim.transport.serial.mismatch import LineSettings
from relaysim.transport.settings import PortSettings

TIOCNXCL = 0x540D

# struct termios2, as 11 words, holds any rate as a number. These are its calls on x86, ARM and RISC-V.
_TCGETS2, _TCSETS2, _BOTHER = 0x802C542A, 0x402C542B, 0o10000
_CMSPAR = 0o10000000000
_DATA_BITS = {termios.CS5: 5, termios.CS6: 6, termios.CS7: 7, termios.CS8: 8}

_SPEEDS = {getattr(termios, name): int(name[1:]) for name in dir(termios) if name[0] == "B" and name[1:].isdigit()}
_TRANSLATING_INPUT = (
    termios.ICRNL | termios.INLCR | termios.IGNCR | termios.ISTRIP | termios.IXON | termios.IXOFF | termios.PARMRK
) | termios.IUCLC
_COOKING = termios.ECHO | termios.ECHONL | termios.ICANON | termios.ISIG | termios.IEXTEN

# A PTY ignores parity, and Debian's tcsetattr fails if nothing that was asked for took effect. Masters
# clear IGNBRK, which means nothing here, so leaving it set gives an open as 8E1 something to change.
_MARKER = termios.IGNBRK


def reset(fd: int, port: PortSettings) -> None:
    """Make a PTY raw, with the port's settings and blocking reads: what a master that sets nothing should find."""
    settings = termios.tcgetattr(fd)
    speed = getattr(termios, f"B{port.baud}", termios.B38400)
    control = termios.CS8 | termios.CREAD | termios.CLOCAL
    control |= termios.CSTOPB * (port.stop_bits == 2) | termios.PARODD * (port.parity == "odd")
    settings[:6] = [_MARKER, 0, control, 0, speed, speed]
    settings[6][termios.VMIN], settings[6][termios.VTIME] = 1, 0
    termios.tcsetattr(fd, termios.TCSANOW, settings)
    if not hasattr(termios, f"B{port.baud}"):
        with contextlib.suppress(OSError):
            words = _termios2(fd)
            words[2], words[9], words[10] = control | _BOTHER, port.baud, port.baud
            fcntl.ioctl(fd, _TCSETS2, words)


def keep_raw(fd: int) -> bool:
    """Undo any setting of a PTY that would change or echo bytes. Returns whether there was one."""
    settings = termios.tcgetattr(fd)
    input_flags, output_flags, _, local_flags, *_ = settings
    cooked = bool(input_flags & _TRANSLATING_INPUT or output_flags & termios.OPOST or local_flags & _COOKING)
    if cooked or not input_flags & _MARKER:
        settings[0] = input_flags & ~_TRANSLATING_INPUT | _MARKER
        settings[1] = output_flags & ~termios.OPOST
        settings[3] = local_flags & ~_COOKING
        termios.tcsetattr(fd, termios.TCSANOW, settings)
    return cooked


def read_settings(fd: int, is_pty: bool) -> LineSettings:
    """The settings that are in force, which need not be those last asked for."""
    try:
        input_flags, _, control, *_, baud = _termios2(fd)
    except OSError:
        input_flags, _, control, _, _, speed, _ = termios.tcgetattr(fd)
        baud = _SPEEDS.get(speed) or speed
    parities: tuple[str, ...]
    if not (is_pty or control & termios.PARENB):
        parities = ("none",)
    elif control & _CMSPAR:
        parities = ("mark" if control & termios.PARODD else "space",)
    elif control & termios.PARODD:
        parities = ("odd",)
    else:
        # A PTY forgets that parity is on, but a master that uses it may also ask for it to be checked.
        parities = ("none", "even") if is_pty and not input_flags & termios.INPCK else ("even",)
    data_bits = None if is_pty else _DATA_BITS[control & termios.CSIZE]
    return LineSettings(baud, data_bits, parities, 2 if control & termios.CSTOPB else 1)


def ignore_line_errors(fd: int) -> None:
    """Drop breaks, and bytes with a wrong parity or stop bit, as a device does. pyserial passes them on as data."""
    settings = termios.tcgetattr(fd)
    settings[0] = settings[0] & ~termios.BRKINT | termios.IGNBRK | termios.INPCK | termios.IGNPAR
    termios.tcsetattr(fd, termios.TCSANOW, settings)


def clean_far_end(path: str) -> None:
    """Drop unread replies, and undo an exclusive mode or a stopped output that a master left."""
    fd = os.open(path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
    try:
        termios.tcflush(fd, termios.TCIFLUSH)
        termios.tcflow(fd, termios.TCOON)
        fcntl.ioctl(fd, TIOCNXCL)
    finally:
        os.close(fd)


def _termios2(fd: int) -> "array[int]":
    words = array("I", bytes(44))
    fcntl.ioctl(fd, _TCGETS2, words)
    return words
