"""The fundamental of a sampled current over one cycle, which is what a numerical relay measures."""

import bisect
import cmath
import itertools
import math
from collections.abc import Sequence


def fundamentals(times: Sequence[float], values: Sequence[float], hertz: float, ends: Sequence[float]) -> list[complex]:
    """The RMS phasor at each of `ends`, which are a quarter of a cycle apart. The samples need not be evenly spaced.

    This is a cosine filter over one cycle. A plain Fourier filter would overshoot on the decaying offset of a fault.
    """
    turned = [cmath.rect(value, -math.tau * hertz * time) for time, value in zip(times, values, strict=True)]
    pairs = zip(itertools.pairwise(times), itertools.pairwise(turned), strict=True)
    areas = ((end - start) * (first + second) / 2 for (start, end), (first, second) in pairs)
    integral = [0j, *itertools.accumulate(areas)]

    def integral_to(time: float) -> complex:
        index = min(max(bisect.bisect_right(times, time) - 1, 0), len(times) - 2)
        part = (time - times[index]) / (times[index + 1] - times[index])
        at_time = turned[index] + part * (turned[index + 1] - turned[index])
        return integral[index] + (time - times[index]) * (turned[index] + at_time) / 2

    fourier = [math.sqrt(2) * hertz * (integral_to(end) - integral_to(end - 1 / hertz)) for end in ends]
    rotations = [cmath.rect(1, math.tau * hertz * end) for end in ends]
    cosines = [(phasor * rotation).real for phasor, rotation in zip(fourier, rotations, strict=True)]
    # The cosine part of a quarter cycle ago is the sine part of now. The first phasor has none to take.
    later = zip(cosines[1:], cosines, rotations[1:], strict=False)
    return [fourier[0], *(complex(cosine, sine) / rotation for cosine, sine, rotation in later)]
