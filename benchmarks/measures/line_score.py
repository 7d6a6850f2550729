"""Which of the test suite's line cases each slave holds."""

import time

from benchmarks.markdown import Table
from benchmarks.rig import timing
from benchmarks.rig.client import Client
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import Rig
from benchmarks.rig.slaves import Relaysim, Slave, peers
from tests.support.line_cases import CASES, Case, play
from tests.support.masters import RawLine

_BAUD = 9600
_POLLS = 100
_REST_SECONDS = 0.05


def measure(rig: Rig) -> Table:
    # The cases need plain memory and tolerant timing, which is the default of a `serial` port.
    slaves: list[Slave] = [Relaysim("relaysim", "xbl-c41a", "serial"), *peers(rig)]
    held = {case.name: [_holds(rig, slave, case) for slave in slaves] for case in CASES}
    held[f"none of {_POLLS} polls answered before t3.5"] = [_is_never_early(rig, slave) for slave in slaves]
    rows = [[name, *("yes" if each else "**no**" for each in verdicts)] for name, verdicts in held.items()]
    rows.append([f"**Held, of {len(held)}**", *(f"**{sum(column)}**" for column in zip(*held.values(), strict=True))])
    return Table("Line cases", ["Case", *(slave.name for slave in slaves)], rows)


def _holds(rig: Rig, slave: Slave, case: Case) -> bool:
    """On a fresh process, so that one failure does not cause the next."""
    with slave.on_line(rig, _BAUD) as running:
        time.sleep(_REST_SECONDS)
        heard, expected = play(case, RawLine(running.fd))  # type: ignore[no-untyped-call]
        return bool(heard == expected)


def _is_never_early(rig: Rig, slave: Slave) -> bool:
    with slave.on_line(rig, _BAUD) as running:
        client = Client(rig.client, running.fd, Reads(0, timing.REGISTERS), count=_POLLS, pause=timing.PAUSE_SECONDS)
        return min(timing.ratios(client.exchanges(), _BAUD)) >= 1
