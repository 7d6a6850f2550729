"""A profile's formulas and reactions, checked and put in order. Every device of the profile shares them."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from relaysim.device.device import Device
from relaysim.errors import InputError, Place, Problem
from relaysim.formula.compiler import compile_condition, compile_formula, timeless
from relaysim.formula.group import Group
from relaysim.formula.model import Calculation, Formula, GroupPlan
from relaysim.formula.names import Names
from relaysim.formula.ordering import grouped, in_order
from relaysim.formula.reactions import ReactionPlan, Reactions
from relaysim.formula.results import holds_text, labels_of
from relaysim.profile.limits import require_allowed
from relaysim.profile.model import Profile
from relaysim.profile.point import Bit, Point, PointOrBit, point_of
from relaysim.profile.schema import Reaction


@dataclass(frozen=True)
class Program:
    """The formulas in groups that do not use each other's results, and the reactions."""

    results: Mapping[Point, Calculation]
    groups: Sequence[GroupPlan]
    reactions: Sequence[ReactionPlan]

    def start(self, device: Device) -> None:
        reactions = Reactions(device, self.reactions)
        with device.batch():
            for plan in self.groups:
                Group(device, plan, reactions.came_true).start()
            reactions.start()


def build_program(profile: Profile, driven: Collection[Point], wired: Collection[Point]) -> Program:
    """Behaviours calculate the `driven` points, and use the `wired` ones. Raises InputError with every problem."""
    builder = _Builder(profile)
    results: dict[Point, Calculation] = {}
    for point, place in profile.formula_places.items():
        with builder.checking(place, f"{point.name}: formula"):
            if point in driven or point.command:
                cause = "a command keeps no value" if point.command else "a behaviour calculates this point"
                raise ValueError(f"{cause}; remove one of the two")
            results[point] = Calculation(point, compile_formula(point.formula, builder.names, point), place)
    reactions = [builder.reaction(spec, place, results) for spec, place in profile.reactions]
    ordered = in_order(results, builder.problems)
    if builder.problems:
        raise InputError(builder.problems)
    conditions = [plan.when for plan in reactions if plan.when and not plan.writes]
    groups = [GroupPlan(each, wired) for each in grouped([*ordered, *conditions], results)]
    return Program(results, groups, reactions)


class _Builder:
    """Compiles the parts of one profile, and gathers their problems."""

    def __init__(self, profile: Profile) -> None:
        self.names = Names(profile)
        self.problems: list[Problem] = []

    @contextmanager
    def checking(self, place: Place, subject: str) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            self.problems.append(Problem(place, f"{subject}: {error}"))

    def reaction(self, spec: Reaction, place: Callable[..., Place], results: dict[Point, Calculation]) -> ReactionPlan:
        with self.checking(place(), "reaction"):
            _check_shape(spec)
        writes, when, sets = [], None, []
        for name in spec.write:
            with self.checking(place("write"), "reaction: write"):
                target = self.names.find(name).target
                if isinstance(target, Bit):
                    raise ValueError(f"a master writes whole points; give {target.point.name}, and `when: {name}`")
                writes.append(target)
        if spec.when:
            with self.checking(place("when"), "reaction: when"):
                formula = compile_condition(spec.when, self.names)
                when = Calculation(None, timeless(formula) if spec.write else formula, place("when"))
        for name, text in spec.set.items():
            with self.checking(place("set", name), f"reaction: {name}"):
                sets.append(self._assignment(name, text, place("set", name), results))
        return ReactionPlan(tuple(writes), when, tuple(sets), spec.refuse, spec.reason, place())

    def _assignment(self, name: str, text: str, place: Place, results: dict[Point, Calculation]) -> Calculation:
        target = self.names.find(name).target
        own = results.get(point_of(target))
        if own and not own.formula.remembers_result:
            raise ValueError("its formula would undo this at once; set a point that the formula reads")
        return Calculation(target, timeless(self._value_or_formula(text, target)), place)

    def _value_or_formula(self, text: str, target: PointOrBit) -> Formula:
        names_point = self.names.knows(text, None) and not text[:1].isdigit() and text.lower() not in labels_of(target)
        if names_point or (holds_text(target) and ('"' in text or "'" in text)):
            return compile_formula(text, self.names, target)
        widest = target.resolve(lambda _: None) if isinstance(target, Point) else target
        try:
            raw = widest.parse(text)
        except ValueError:
            if text.replace(".", "", 1).removeprefix("-").isdigit():
                raise
            return compile_formula(text, self.names, target)
        if isinstance(widest, Bit):
            return Formula(lambda _: raw)
        require_allowed(widest, raw)
        value = widest.to_value(raw)
        return Formula(lambda _: value)


def _check_shape(spec: Reaction) -> None:
    if not (spec.write or spec.when):
        raise ValueError("nothing triggers it; give `when`, `write` or both")
    if bool(spec.set) == bool(spec.refuse):
        raise ValueError("give either `set` or `refuse`")
    if spec.refuse and not spec.write:
        raise ValueError("only a write can be refused; name its points under `write`")
    if spec.reason and not spec.refuse:
        raise ValueError("`reason` explains a refusal; remove it")
