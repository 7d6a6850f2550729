"""A bench file that serves clones as their devices were found: on the same line or at the same address."""

import itertools
from collections.abc import Sequence
from pathlib import Path

from relaysim.clone.cloning import Clone, relative_path
from relaysim.clone.entries import Keys
from relaysim.files.fields import FORMAT_VERSION
from relaysim.files.yaml_writer import to_yaml
from relaysim.transport.settings import PortSettings

_FIRST_TCP_PORT = 5020
# Milliseconds below which a delay over TCP is the network's own.
_LEAST_DELAY = 5


def bench_text(path: Path, clones: Sequence[Clone], values: Sequence[Keys], line: PortSettings | None) -> str:
    """`values` holds the starting values and signals of each clone."""
    ports = []
    pairs = sorted(zip(clones, values, strict=True), key=lambda pair: (pair[0].seen.server, pair[0].seen.unit))
    for index, (_, group) in enumerate(itertools.groupby(pairs, lambda pair: pair[0].seen.server)):
        members = list(group)
        port = port_keys(members[0][0], line, index)
        port["devices"] = [
            {"name": clone.profile.name[-64:], "profile": relative_path(clone.path, path), "unit": clone.seen.unit}
            | _network_delay(clone)
            | ({"values": given} if given else {})
            for clone, given in members
        ]
        ports.append(port)
    return to_yaml({"format": FORMAT_VERSION, "ports": ports}, ["Serves the clones: relaysim run " + path.name])


def _network_delay(clone: Clone) -> Keys:
    """A profile's `response_delay` applies only on a serial port."""
    delay = clone.seen.delay_ms or 0
    return {} if clone.seen.on_serial_line or delay < _LEAST_DELAY else {"faults": [{"kind": "delay", "ms": delay}]}


def port_keys(clone: Clone, line: PortSettings | None, index: int = 0) -> Keys:
    """A virtual port has no parity, so of a serial line only the framing and the baud rate carry over."""
    seen = clone.seen
    keys: Keys = {"pty": f"/tmp/relaysim/bus{index + 1}"} if seen.on_serial_line else {"tcp": _FIRST_TCP_PORT + index}
    if seen.framing != ("rtu" if seen.on_serial_line else "mbap"):
        keys["framing"] = seen.framing
    if line and line.is_serial_line:
        keys["baud"] = line.baud
    return keys
