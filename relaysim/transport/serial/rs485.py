"""The kernel's RS-485 mode, in which it switches the line driver with RTS."""

import fcntl
from array import array

from relaysim.errors import RelaysimError
from relaysim.transport.settings import Rs485

_GET, _SET = 0x542E, 0x542F
_ENABLED, _RTS_ON_SEND, _RTS_AFTER_SEND, _RX_DURING_TX = 1, 2, 4, 16
_POLARITY = _RTS_ON_SEND | _RTS_AFTER_SEND


def enable_rs485(fd: int, path: str, wanted: Rs485, echo: bool) -> bytes:
    """Change only what was asked for, as a board may have set the rest. Returns the mode to restore.

    Raises RelaysimError, and then leaves the mode as it was.
    """
    try:
        before = fcntl.ioctl(fd, _GET, bytes(32))
        # struct serial_rs485: the flags, then the delays before and after sending.
        mode = array("I", before)
        mode[0] |= _ENABLED | _RX_DURING_TX * echo
        if wanted.polarity or not mode[0] & _POLARITY:
            mode[0] = mode[0] & ~_POLARITY | (_RTS_AFTER_SEND if wanted.polarity == "low" else _RTS_ON_SEND)
        for index, delay in enumerate((wanted.delay_before_ms, wanted.delay_after_ms), 1):
            mode[index] = mode[index] if delay is None else delay
        fcntl.ioctl(fd, _SET, mode.tobytes())
        # The kernel quietly drops what the driver cannot do.
        taken = array("I", fcntl.ioctl(fd, _GET, bytes(32)))
    except OSError:
        raise RelaysimError(f"the driver of {path} has no RS-485 direction control; leave out `rs485`") from None
    refused = {
        "rs485": not taken[0] & _ENABLED,
        "rs485_polarity": wanted.polarity and (taken[0] ^ mode[0]) & _POLARITY,
        "rs485_delay_before": wanted.delay_before_ms not in (None, taken[1]),
        "rs485_delay_after": wanted.delay_after_ms not in (None, taken[2]),
    }
    if key := next((key for key, is_refused in refused.items() if is_refused), None):
        restore_rs485(fd, before)
        raise RelaysimError(f"the driver of {path} does not take this `{key}`; leave it out")
    return before


def restore_rs485(fd: int, mode: bytes) -> None:
    fcntl.ioctl(fd, _SET, mode)
