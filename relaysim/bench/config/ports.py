"""One entry of a bench file's `ports` to the settings of the ports that it stands for."""

import dataclasses
import grp
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Literal

from relaysim.bench.config.schema import PortSpec
from relaysim.modbus.pdu import MAX_UNIT
from relaysim.profile.model import Profile
from relaysim.transport.settings import Address, PortKind, PortSettings, Rs485

_NETWORK_KINDS: tuple[PortKind, ...] = ("rfc2217", "tcp", "udp")
# Keys that mean nothing without one of these kinds of port.
_ONLY_FOR: dict[str, tuple[str, ...]] = {
    "rs485": ("serial",),
    "rts": ("serial",),
    "wire_speed": ("pty", "rfc2217"),
    "gateway": ("tcp", "udp"),
    "idle_timeout": ("tcp", "rfc2217"),
    "mismatch": ("pty", "rfc2217"),
}
_NOUNS = {"serial": "a real port", "pty": "a virtual port"}


def port_count(spec: PortSpec) -> int:
    """How many times a range of port numbers repeats the entry."""
    return max((len(addresses) for addresses in _addresses(spec).values()), default=1)


def port_number(spec: PortSpec, index: int) -> int | None:
    return next((addresses[index % len(addresses)].port for addresses in _addresses(spec).values()), None)


def port_mistakes(spec: PortSpec) -> Iterator[tuple[str, str]]:
    """Each key that does not go with the others, and why. The key is empty where the whole entry is meant."""
    kinds = [kind for kind in ("pty", "serial", *_NETWORK_KINDS) if getattr(spec, kind)]
    if not kinds or (spec.pty and spec.serial):
        yield (
            "",
            "a port is one of `pty: LINK`, `serial: DEVICE`, `tcp: PORT`, `udp: PORT` and `rfc2217: PORT`; give one",
        )
        return
    if port_count(spec) > 1 and any(
        len(getattr(spec, kind) if kind in _NETWORK_KINDS else "") != port_count(spec) for kind in kinds
    ):
        yield "", "a range of port numbers can stand only beside ranges of the same length; give it an entry of its own"
    for key, wanted in _ONLY_FOR.items():
        if getattr(spec, key) not in (None, False, "warn") and not set(wanted) & set(kinds):
            nouns = " or ".join(_NOUNS.get(kind, f"`{kind}`") for kind in wanted)
            yield key, f"this is for {nouns}; leave it out"
    for key in ("rs485_polarity", "rs485_delay_before", "rs485_delay_after"):
        if getattr(spec, key) is not None and not spec.rs485:
            yield key, "this goes with `rs485: true`; add that, or leave it out"
    if spec.rs485 and spec.rts:
        yield "rts", "`rs485` switches RTS for each reply, so it cannot also be fixed; leave one out"
    if spec.framing == "mbap" and not (spec.tcp or spec.udp):
        yield "framing", "mbap is for `tcp` and `udp`; give rtu or ascii"
    if spec.data_bits == 7 and spec.framing != "ascii":
        yield "data_bits", "only ASCII fits in 7 bits; give 8"
    if spec.group and not _is_group(spec.group):
        yield "group", "there is no such group; see /etc/group"


def port_settings(spec: PortSpec, index: int, baud: int, locate: Callable[[str], Path]) -> list[PortSettings]:
    """The ports that serve one set of the entry's devices, serial lines first. `index` counts along a range."""
    result = []
    if written := spec.pty or spec.serial:
        result.append(_line(spec, "pty" if spec.pty else "serial", str(locate(written)), baud))
    for kind, addresses in _addresses(spec).items():
        endpoint = str(addresses[index % len(addresses)])
        if kind == "rfc2217":
            settings = _line(spec, kind, endpoint, baud)
        else:
            is_for_the_line = spec.framing == "ascii" and any(each.is_serial_line for each in result)
            framing = "mbap" if spec.framing is None or is_for_the_line else spec.framing
            settings = PortSettings(kind, endpoint, framing, baud, gateway=spec.gateway)
        result.append(
            dataclasses.replace(settings, max_connections=spec.max_connections, idle_timeout=spec.idle_timeout)
        )
    return result


def why_unit_is_impossible(unit: int | Literal["any"], profile: Profile, on_a_serial_line: bool) -> str:
    lowest, highest = profile.rules.units
    # 1 to 247 is the limit of every serial line, and so says nothing about this device on a network.
    if (lowest, highest) == (1, MAX_UNIT):
        lowest, highest = 0, 255
    if not (lowest <= 1 and highest >= MAX_UNIT if unit == "any" else lowest <= unit <= highest):
        return f"unit {unit} is not possible for {profile.name}; give {lowest} to {highest}"
    if on_a_serial_line and (unit == "any" or not 1 <= unit <= MAX_UNIT):
        fix = {0: "1 or more", "any": f"1 to {MAX_UNIT}"}.get(unit, f"{MAX_UNIT} or less")
        return f"unit {unit} is only possible on `tcp` and `udp`; on a serial line give {fix}"
    return ""


def _line(spec: PortSpec, kind: PortKind, endpoint: str, baud: int) -> PortSettings:
    is_ascii, is_real = spec.framing == "ascii", kind == "serial"
    # The standard's character for ASCII is 7E1, but a pseudo-terminal can only be 8N1.
    data_bits = spec.data_bits or (7 if is_ascii and kind != "pty" else 8)
    rs485 = Rs485(spec.rs485_polarity, spec.rs485_delay_before, spec.rs485_delay_after)
    return PortSettings(
        kind,
        endpoint,
        "ascii" if is_ascii else "rtu",
        baud,
        data_bits,
        parity=spec.parity or ("even" if data_bits == 7 and kind != "pty" else "none"),
        stop_bits=spec.stop_bits,
        timing=spec.timing or ("strict" if kind == "pty" else "tolerant"),
        patience_ms=spec.patience,
        echo=spec.echo,
        rs485=rs485 if spec.rs485 and is_real else None,
        rts=spec.rts if is_real else None,
        wire_speed=spec.wire_speed and not is_real,
        mismatch="warn" if is_real else spec.mismatch,
        group=spec.group,
    )


def _addresses(spec: PortSpec) -> dict[PortKind, tuple[Address, ...]]:
    return {kind: addresses for kind in _NETWORK_KINDS if (addresses := getattr(spec, kind))}


def _is_group(name: str) -> bool:
    try:
        return bool(grp.getgrnam(name))
    except (KeyError, ValueError):
        return False
