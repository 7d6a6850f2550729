"""Terminal settings. Both ends of a PTY share one set."""

import fcntl
import os
import termios

TIOCNXCL = 0x540D

_SPEEDS = {getattr(termios, name): int(name[1:]) for name in dir(termios) if name[0] == "B" and name[1:].isdigit()}
_TRANSLATING_INPUT = (
    termios.ICRNL | termios.INLCR | termios.IGNCR | termios.ISTRIP | termios.IXON | termios.IXOFF | termios.PARMRK
) | termios.IUCLC
_COOKING = termios.ECHO | termios.ECHONL | termios.ICANON | termios.ISIG | termios.IEXTEN

# A PTY ignores parity, and Debian's tcsetattr fails if nothing that was asked for took effect. Masters
# clear IGNBRK, which means nothing here, so leaving it set gives an open as 8E1 something to change.
_MARKER = termios.IGNBRK


def reset(fd: int, baud: int) -> None:
    """Raw, at the port's rate, with blocking reads: what a master that sets nothing should find."""
    settings = termios.tcgetattr(fd)
    speed = getattr(termios, f"B{baud}", termios.B38400)
    settings[:6] = [_MARKER, 0, termios.CS8 | termios.CREAD | termios.CLOCAL, 0, speed, speed]
    settings[6][termios.VMIN], settings[6][termios.VTIME] = 1, 0
    termios.tcsetattr(fd, termios.TCSANOW, settings)


def keep_raw(fd: int) -> tuple[bool, int | None]:
    """Undo any setting that would change or echo bytes. Returns whether there was one, and the baud rate."""
    settings = termios.tcgetattr(fd)
    input_flags, output_flags, _, local_flags, _, speed, _ = settings
    cooked = bool(input_flags & _TRANSLATING_INPUT or output_flags & termios.OPOST or local_flags & _COOKING)
    if cooked or not input_flags & _MARKER:
        settings[0] = input_flags & ~_TRANSLATING_INPUT | _MARKER
        settings[1] = output_flags & ~termios.OPOST
        settings[3] = local_flags & ~_COOKING
        termios.tcsetattr(fd, termios.TCSANOW, settings)
    return cooked, _SPEEDS.get(speed)


def check_parity(fd: int) -> None:
    """Drop bytes of the wrong parity, as a device does. pyserial sends parity but never checks it."""
    settings = termios.tcgetattr(fd)
    settings[0] |= termios.INPCK | termios.IGNPAR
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
