"""Reply timing on a busy bench, beside a C program that only sleeps for t3.5 and is polled in turn with it."""

import os

from benchmarks.markdown import Table
from benchmarks.rig import busy_bench as busy
from benchmarks.rig import timing
from benchmarks.rig.client import Client, Exchange
from benchmarks.rig.rig import Rig
from benchmarks.rig.slaves import waiting_floor

_ROUNDS, _SECONDS = 5, 8
_LATE = 2e6
# Each load, and whether it is run at a real-time priority.
_CASES = (
    (busy.AT_REST, False),
    (busy.COMMANDS, False),
    (busy.EVERYTHING, False),
    (busy.EVERYTHING, True),
    (busy.EDITS, True),
)


def measure(rig: Rig) -> Table:
    cases = [(load, real_time) for load, real_time in _CASES if not real_time or busy.may_be_real_time()]
    ours: dict[tuple[busy.Load, bool], list[Exchange]] = {case: [] for case in cases}
    sleepers: dict[tuple[busy.Load, bool], list[Exchange]] = {case: [] for case in cases}
    for case in rig.in_turn(cases, _ROUNDS):
        exchanges = _poll_under(rig, *case)
        ours[case] += exchanges[::2]
        sleepers[case] += exchanges[1::2]
    headings = ["Load", "Priority", "Polls", "Early", "Median", "p99", "Over 2 ms late", "Latest, ms"]
    note = "The median and p99 are relaysim's over the sleeper's. The sleeper's own figures are in brackets."
    rows = [_row(*case, ours[case], sleepers[case]) for case in cases]
    return Table("Reply timing beside the sleeper", headings, rows, note)


def _row(load: busy.Load, real_time: bool, ours: list[Exchange], sleepers: list[Exchange]) -> list[str]:
    own, floor = (timing.ratios(each, busy.BAUD) for each in (ours, sleepers))
    silence = timing.silence(busy.BAUD)
    late = [[(ratio - 1) * silence for ratio in each] for each in (own, floor)]
    return [
        load.name,
        "real-time" if real_time else "ordinary",
        f"{len(own):,}",
        str(sum(ratio < 1 for ratio in own)),
        *(f"{timing.at(own, share) / timing.at(floor, share):.3f}" for share in (0.5, 0.99)),
        "{} ({})".format(*(sum(time > _LATE for time in each) for each in late)),
        "{:.1f} ({:.1f})".format(*(each[-1] / 1e6 for each in late)),
    ]


def _poll_under(rig: Rig, load: busy.Load, real_time: bool) -> list[Exchange]:
    with waiting_floor(rig).on_line(rig, busy.BAUD) as sleeper, busy.busy_bench(rig, load, real_time) as (_, fd):
        client = Client(rig.client, (fd, sleeper.fd), busy.READS, seconds=_SECONDS, pause=busy.PAUSE_SECONDS)
        if real_time:
            os.sched_setscheduler(sleeper.process.pid, os.SCHED_FIFO, os.sched_param(2))
            os.sched_setscheduler(client.pid, os.SCHED_FIFO, os.sched_param(3))
        return client.exchanges()
