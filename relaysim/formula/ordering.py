"""The order in which formulas are calculated, their cycles, and the groups in which they run."""

import graphlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

from relaysim.errors import Problem
from relaysim.formula.model import Calculation
from relaysim.profile.point import Point, point_of

if TYPE_CHECKING:
    from relaysim.formula.program import Program

N = TypeVar("N", bound=Hashable)

_SHARED_GROUP_SIZE = 32
_MOST_CYCLES = 20


def in_order(results: Mapping[Point, Calculation], problems: list[Problem]) -> list[Calculation]:
    """Each calculation after those whose results it needs. Cycles are added to `problems`."""
    needs = {
        point: [source.point for source, at_once in each.formula.reads.items() if at_once and source.point in results]
        for point, each in results.items()
    }

    def report(cycle: list[Point]) -> None:
        problems.append(Problem(results[cycle[0]].place, _describe([point.name for point in cycle])))

    return [results[point] for point in _sorted(needs, report)]


def cycles_between(
    links: Mapping[str, Sequence[Calculation]], programs: Mapping[str, "Program | None"]
) -> list[Problem]:
    """The cycles that a bench file's formulas close, also through the formulas of profiles. Keys are device names."""
    linked = {(device, point_of(each.target)): each for device in links for each in links[device] if each.target}
    needs: dict[tuple[str, Point], list[tuple[str, Point]]] = {}
    unseen = list(linked)[::-1]
    while unseen:
        device, point = node = unseen.pop()
        if node not in needs:
            program = programs[device]
            calculation = linked.get(node) or (program.results.get(point) if program else None)
            reads = calculation.formula.reads if calculation else {}
            needs[node] = [(source.device or device, source.point) for source, at_once in reads.items() if at_once]
            unseen += needs[node]
    problems = []

    def report(cycle: list[tuple[str, Point]]) -> None:
        first = next(index for index, node in enumerate(cycle) if node in linked)
        names = [f"{device}.{point.name}" for device, point in cycle[first:-1] + cycle[: first + 1]]
        problems.append(Problem(linked[cycle[first]].place, _describe(names)))

    _sorted(needs, report)
    return problems


def _sorted(needs: dict[N, list[N]], report: Callable[[list[N]], None]) -> list[N]:
    # Each cycle is reported and cut, so that one run shows the others too.
    for _ in range(_MOST_CYCLES):
        try:
            return list(graphlib.TopologicalSorter(needs).static_order())
        except graphlib.CycleError as error:
            cycle: list[N] = error.args[1][::-1]
            report(cycle)
            needs[cycle[0]] = []
    return []


def _describe(names: Sequence[str]) -> str:
    shown = " -> ".join(names if len(names) <= 10 else [*names[:8], "...", names[-1]])
    return f"{names[0]}: formula: it needs its own result, in the cycle {shown}; break it, or pass it through lag()"


def grouped(ordered: Sequence[Calculation], results: Mapping[Point, Calculation]) -> list[list[Calculation]]:
    """Calculations that use each other's results share a group, and keep their order within it."""
    leaders = {each: each for each in ordered}

    def leader(each: Calculation) -> Calculation:
        while leaders[each] is not each:
            leaders[each] = leaders[leaders[each]]
            each = leaders[each]
        return each

    for each in ordered:
        for source in each.formula.reads:
            if source.point in results:
                leaders[leader(each)] = leader(results[source.point])
    groups: dict[Calculation, list[Calculation]] = {}
    for each in ordered:
        groups.setdefault(leader(each), []).append(each)
    # A group costs memory in every device, so small ones in which nothing moves share one.
    moving: list[list[Calculation]] = []
    still: list[list[Calculation]] = []
    for group in groups.values():
        if any(call.is_motion for each in group for call in each.formula.calls):
            moving.append(group)
        elif still and len(still[-1]) + len(group) <= _SHARED_GROUP_SIZE:
            still[-1] += group
        else:
            still.append(group)
    return moving + still
