"""The network with its faults, in symmetrical components.

It is folded and unfolded as in the load flow, but with 3 x 3 admittances, since a fault couples the three sequences.
So any faults can stand on any buses at once, and the work still grows only with the number of buses.
"""

import cmath
import math
from collections import defaultdict
from dataclasses import dataclass, field

from relaysim.pacing import Steps
from relaysim.plant.load_flow import SOLID, Conditions, LoadFlow, chunks
from relaysim.plant.network import Bus, Network

# Zero, positive and negative sequence, without the turn that transformers give them.
Sequences = tuple[complex, complex, complex]
# Three rows of four numbers. Applied to v, a row gives row[0] * v[0] + row[1] * v[1] + row[2] * v[2] + row[3].
_Rows = list[list[complex]]

NOTHING: Sequences = (0j, 0j, 0j)
_A = cmath.rect(1, math.radians(120))
_TURNS = (1, _A.conjugate(), _A)
# A little capacitance to ground gives an ungrounded bus a defined voltage.
_LEAK = 1e-5j


@dataclass
class Unbalanced:
    """The voltages and currents of a `LoadFlow`, by the same names, once the faults are on."""

    volts: dict[str, Sequences] = field(default_factory=dict)
    currents: dict[str, Sequences] = field(default_factory=dict)


def to_phases(parts: Sequences, shift: complex) -> list[complex]:
    """Phases A, B and C at a bus with this shift, with angles against its own phase A at no load."""
    zero, positive, negative = parts[0] / shift, parts[1], parts[2] / shift**2
    return [zero + positive * turn + negative / turn for turn in _TURNS]


def solve_faults(network: Network, conditions: Conditions, flow: LoadFlow) -> Steps[Unbalanced]:
    # For each bus, the current that it and all beyond it draw, as a function of its voltage.
    drawn: dict[str, _Rows] = defaultdict(lambda: [[_LEAK, 0j, 0j, 0j], [0j] * 4, [0j] * 4])
    for some in chunks(list(flow.load_admittances.items())):
        for name, admittance in some:
            rows = drawn[network.spec.loads[name].bus]
            rows[1][1] += admittance
            rows[2][2] += admittance
        yield
    sources: dict[str, _Rows] = {}
    for name, source in network.sources.items():
        if name in flow.currents:
            # Each source keeps the internal voltage that it had before the fault.
            admittance = 1 / source.impedance
            injection = flow.volts[source.spec.bus] * admittance + flow.currents[name]
            sources[name] = [[source.zero_admittance, 0, 0, 0], [0, admittance, 0, -injection], [0, 0, admittance, 0]]
            _add(drawn[source.spec.bus], sources[name])
            yield
    # For each bus, its voltage as a function of its parent's.
    transfers: dict[str, _Rows] = {}
    for bus in reversed(flow.buses):
        rows = drawn[bus.name]
        if kind := conditions.faults.get(bus.name):
            _add(rows, _fault(kind, bus, conditions.fault_ohms))
        if bus.branch and bus.name in flow.parents:
            for name, admittance in bus.branch.grounding.items():
                drawn[name][0][0] += admittance
            transfers[bus.name] = _transfer(rows, bus.branch.impedance, bus.branch.zero_impedance)
            _add(drawn[bus.parent], _compose(rows, transfers[bus.name]))
        yield
    result = Unbalanced()
    for some_buses in chunks(flow.buses, 8):
        for bus in some_buses:
            if bus.name in transfers:
                result.volts[bus.name] = _apply(transfers[bus.name], result.volts[bus.parent])
                result.currents[bus.name] = _apply(drawn[bus.name], result.volts[bus.name])
            else:
                first, second, third = _eliminate([list(row) for row in drawn[bus.name]])
                result.volts[bus.name] = (-first[0], -second[0], -third[0])
        yield
    for name, rows in sources.items():
        zero, positive, negative = _apply(rows, result.volts[network.sources[name].spec.bus])
        result.currents[name] = (-zero, -positive, -negative)
    return result


def _fault(kind: str, bus: Bus, ohms: float) -> _Rows:
    """The resistance lies between the two phases of a line-to-line fault, and else from each phase to ground."""
    conductance = 1 / max(ohms / bus.base_ohms, 1 / SOLID)
    # How much of each sequence is in the voltage of each faulted phase, and then across each resistance.
    turns = [_TURNS["abc".index(phase)] * bus.shift for phase in kind.removesuffix("g")]
    paths: list[list[complex]] = [[1, turn, 1 / turn] for turn in turns]
    if len(kind) == 2 and "g" not in kind:
        paths = [[one - other for one, other in zip(*paths, strict=True)]]
    return [
        [*(conductance / 3 * sum(path[row].conjugate() * path[column] for path in paths) for column in range(3)), 0]
        for row in range(3)
    ]


def _transfer(drawn: _Rows, impedance: complex, zero_impedance: complex | None) -> _Rows:
    """Solves `v + impedance * drawn(v) = the parent's voltage` for v."""
    equations = []
    for index, row in enumerate(drawn):
        series = impedance if index else zero_impedance
        # Where the sequence cannot pass, the equation is `drawn(v) = 0`.
        factor = 1 if series is None else series
        equation = [factor * row[0], factor * row[1], factor * row[2], 0, 0, 0, -factor * row[3]]
        if series is not None:
            equation[index] += 1
            equation[3 + index] = 1
        equations.append(equation)
    return _eliminate(equations)


def _eliminate(rows: _Rows) -> _Rows:
    """Gauss-Jordan elimination of the first three columns. Returns the others."""
    for column in range(3):
        best = max(range(column, 3), key=lambda index: abs(rows[index][0]))
        rows[column], rows[best] = rows[best], rows[column]
        pivot = [each / rows[column][0] for each in rows[column][1:]]
        rows = [
            pivot if index == column else [each - row[0] * part for each, part in zip(row[1:], pivot, strict=True)]
            for index, row in enumerate(rows)
        ]
    return rows


def _add(rows: _Rows, more: _Rows) -> None:
    for index, (row, other) in enumerate(zip(rows, more, strict=True)):
        rows[index] = [row[0] + other[0], row[1] + other[1], row[2] + other[2], row[3] + other[3]]


def _compose(outer: _Rows, inner: _Rows) -> _Rows:
    columns = list(zip(*inner, (0, 0, 0, 1), strict=True))
    return [[a * w + b * x + c * y + d * z for w, x, y, z in columns] for a, b, c, d in outer]


def _apply(rows: _Rows, volts: Sequences) -> Sequences:
    zero, positive, negative = (a * volts[0] + b * volts[1] + c * volts[2] + d for a, b, c, d in rows)
    return zero, positive, negative
