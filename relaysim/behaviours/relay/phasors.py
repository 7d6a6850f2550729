"""Three phase currents as complex numbers: their sequence parts, short circuits, and their form as text."""

import cmath
import math
from collections.abc import Sequence

from relaysim.errors import quote

Phasors = Sequence[complex]

BALANCED_ANGLES = (0.0, -120.0, 120.0)
SHORT_CIRCUITS = ("ag", "bg", "cg", "ab", "bc", "ca", "abg", "bcg", "cag", "abc")
MOST_AMPS = 1e9

_TURN = cmath.rect(1, math.radians(120))


def phasor(amps: float, degrees: float) -> complex:
    return cmath.rect(amps, math.radians(degrees))


def residual(currents: Phasors) -> float:
    """3 I0."""
    return _without_rounding_error(abs(sum(currents)), currents)


def negative_sequence(currents: Phasors, *, acb: bool = False) -> float:
    """I2, where the phases should turn in the order ABC, or ACB."""
    a, b, c = currents
    if acb:
        b, c = c, b
    return _without_rounding_error(abs(a + b / _TURN + c * _TURN) / 3, currents)


def _without_rounding_error(amps: float, currents: Phasors) -> float:
    return amps if amps > 1e-9 * max(map(abs, currents)) else 0.0


def short_circuit(kind: str, amps: float) -> Phasors:
    """Each faulted phase carries `amps`, and the others carry nothing."""
    currents = [phasor(amps * (phase in kind), angle) for phase, angle in zip("abc", BALANCED_ANGLES, strict=True)]
    if len(kind) == 2 and "g" not in kind:
        # With no path through the ground, the current comes back in the other phase.
        out, back = map("abc".index, kind)
        currents[back] = -currents[out]
    return currents


def to_text(currents: Phasors) -> str:
    return " ".join(f"{abs(each):.6g}@{math.degrees(cmath.phase(each)):.2f}" for each in currents)


def from_text(text: str) -> Phasors:
    """Reads `AMPS@DEGREES` three times over, or nothing from empty text. Raises ValueError."""
    try:
        pairs = [(float(amps), float(degrees)) for amps, degrees in (word.split("@") for word in text.split())]
        if len(pairs) in (0, 3) and all(0 <= amps <= MOST_AMPS and abs(degrees) <= 360 for amps, degrees in pairs):
            return [phasor(*pair) for pair in pairs]
    except ValueError:
        pass
    raise ValueError(f"{quote(text)} is not three currents; write AMPS@DEGREES for each, as in 900@0 50@-120 50@120")
