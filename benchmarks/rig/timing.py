"""Reply times as multiples of t3.5."""

from benchmarks.rig.client import Exchange

# Between a reply and the next query. modbus-tk does not listen for t3.5 after it has replied.
PAUSE_SECONDS = 0.006
REGISTERS = 10
HEADINGS = ("Polls", "Early", "Least", "Median", "p99", "Most")


def silence(baud: int) -> float:
    """t3.5 in nanoseconds, from the standard and not from the code under measurement."""
    return 1.75e6 if baud > 19200 else 3.5 * 11e9 / baud


def ratios(exchanges: list[Exchange], baud: int) -> list[float]:
    return sorted(exchange.wait / silence(baud) for exchange in exchanges)


def at(ordered: list[float], share: float) -> float:
    """The value that this share of a sorted list does not exceed."""
    return ordered[round(share * (len(ordered) - 1))]


def summary(exchanges: list[Exchange], baud: int) -> list[str]:
    """The cells under HEADINGS."""
    ordered = ratios(exchanges, baud)
    marks = [at(ordered, share) for share in (0, 0.5, 0.99, 1)]
    return [f"{len(ordered):,}", f"{sum(ratio < 1 for ratio in ordered):,}", *(f"{mark:.3f}" for mark in marks)]
