"""Compares the settings that a master or a driver really has with those of the port."""

from typing import NamedTuple

from relaysim.transport.settings import PortSettings

# A UART follows a rate that is this far off, and drivers round to what their clock can make.
_RATE_TOLERANCE = 0.025


class LineSettings(NamedTuple):
    """What can be seen of the settings at one end of a serial line."""

    baud: int
    # None where it cannot be seen.
    data_bits: int | None
    # Each parity that it may be, as a pseudo-terminal shows only a part of that setting.
    parities: tuple[str, ...]
    stop_bits: float


def differences(seen: LineSettings, port: PortSettings) -> list[tuple[str, str, str]]:
    """For each setting that differs: its name, the value seen, and the port's value."""
    found = []
    if abs(seen.baud - port.baud) > _RATE_TOLERANCE * port.baud:
        found.append(("baud rate", str(seen.baud), str(port.baud)))
    if seen.data_bits not in (None, port.data_bits):
        found.append(("data bits", str(seen.data_bits), str(port.data_bits)))
    if port.parity not in seen.parities:
        found.append(("parity", " or ".join(seen.parities), port.parity))
    if seen.stop_bits != port.stop_bits:
        found.append(("stop bits", str(seen.stop_bits), str(port.stop_bits)))
    return found


def describe_mismatch(master: LineSettings, port: PortSettings) -> str:
    """A sentence for the engineer, or nothing if the master's settings are the port's."""
    parts = [f"{name}: it set {theirs} and the port has {ours}" for name, theirs, ours in differences(master, port)]
    if not parts:
        return ""
    return f"the master's settings differ ({'; '.join(parts)}), which can fail on a real line; make both the same"
