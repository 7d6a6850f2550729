"""Runs a fuzz target over a range of seeds. A seed is one case, and the same seed gives the same case."""

import logging
import random
import signal
from collections import Counter
from collections.abc import Callable
from contextlib import contextmanager

# Given dice, runs one case, and counts its inputs and what became of them.
FuzzTarget = Callable[[random.Random, Counter], None]

# Of CPU time, so that a busy machine does not look like a hang. A case takes well under a second.
_HANG_SECONDS = 20


class Hang(BaseException):
    """Not an Exception, which the device would catch as a behaviour's failure."""


def run_case(target: FuzzTarget, seed: int, tally: Counter) -> None:
    try:
        with _watchdog(), no_logged_failure():
            target(random.Random(seed), tally)
    except (Exception, Hang) as error:
        error.add_note(f"repeat with: python -m tests.fuzz {target.__name__} --seed {seed} --cases 1")
        raise


def run_cases(target: FuzzTarget, seeds: range) -> Counter:
    tally = Counter()
    for seed in seeds:
        run_case(target, seed, tally)
    return tally


@contextmanager
def no_logged_failure():
    """Raises the first exception that a device caught and only logged. Also keeps the log quiet."""
    caught = []

    def note(record):
        if record.exc_info:
            caught.append(record.exc_info[1])
        return False

    logger = logging.getLogger("relaysim")
    logger.addFilter(note)
    try:
        yield
    finally:
        logger.removeFilter(note)
        if caught:
            raise caught[0]


@contextmanager
def _watchdog():
    def give_up(*_):
        raise Hang(f"one case took {_HANG_SECONDS} s of CPU time")

    previous = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, _HANG_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
