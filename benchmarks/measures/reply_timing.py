"""How long after a query each slave replies on an RTU line."""

from contextlib import ExitStack
from statistics import median

from benchmarks.markdown import Table
from benchmarks.plot import draw_reply_timing
from benchmarks.rig import timing
from benchmarks.rig.client import Client, Exchange
from benchmarks.rig.reads import Reads
from benchmarks.rig.rig import Rig
from benchmarks.rig.slaves import Relaysim, Slave, floor, peers, waiting_floor

_BAUDS = (9600, 115200)
_ROUNDS, _POLLS = 20, 50


def measure(rig: Rig) -> Table:
    results = {baud: _poll_all(rig, baud) for baud in _BAUDS}
    if rig.plot:
        curves = {baud: {name: timing.ratios(each, baud) for name, each in results[baud].items()} for baud in _BAUDS}
        draw_reply_timing(curves, rig.plot)
    rows = [
        [
            str(baud),
            name,
            *timing.summary(each, baud),
            f"{min(e.wait - e.write for e in each) / timing.silence(baud):.3f}",
        ]
        for baud in _BAUDS
        for name, each in results[baud].items()
    ]
    write = median(exchange.write for baud in _BAUDS for each in results[baud].values() for exchange in each)
    headings = ["Baud", "Slave", *timing.HEADINGS, "Least, from write's return"]
    return Table("Reply timing, over t3.5", headings, rows, f"The median write() took {write / 1000:.0f} µs.")


def _poll_all(rig: Rig, baud: int) -> dict[str, list[Exchange]]:
    slaves: list[Slave] = [Relaysim("relaysim, `pty`"), Relaysim("relaysim, `serial`", kind="serial")]
    slaves += [*peers(rig), waiting_floor(rig), floor(rig)]
    exchanges: dict[str, list[Exchange]] = {slave.name: [] for slave in slaves}
    with ExitStack() as stack:
        lines = [(slave.name, stack.enter_context(slave.on_line(rig, baud))) for slave in slaves]
        for name, running in rig.in_turn(lines, _ROUNDS):
            reads = Reads(running.address, timing.REGISTERS)
            exchanges[name] += Client(
                rig.client, running.fd, reads, count=_POLLS, pause=timing.PAUSE_SECONDS
            ).exchanges()
    return exchanges
