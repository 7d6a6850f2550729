"""A profile with its behaviours found and wired: all that is needed to make devices of a type."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from relaysim.behaviours.base import Behaviour, Wiring, WiringContext
from relaysim.behaviours.registry import behaviour_class
from relaysim.clock import Clock
from relaysim.device.device import Device, DeviceLine
from relaysim.errors import InputError, NotFoundError, Problem
from relaysim.pacing import Steps, at_once
from relaysim.profile.loading.loader import load_profile
from relaysim.profile.model import BehaviourEntry, Profile
from relaysim.profile.point import Point

if TYPE_CHECKING:
    from relaysim.formula.program import Program


class _Formulas(Behaviour[Any]):
    """Runs a profile's formulas and reactions. It starts last, so that they see the behaviours' first values."""

    def start(self) -> None:
        self.wiring.start(self.device)


@dataclass(frozen=True)
class DeviceType:
    """A profile, its wired behaviours, its formulas, and the points that those two calculate."""

    profile: Profile
    behaviours: tuple[tuple[type[Behaviour[Any]], Wiring], ...]
    modelled: frozenset[Point]
    program: "Program | None" = None

    def assemble(self, name: str, clock: Clock, line: DeviceLine) -> tuple[Device, list[Behaviour[Any]]]:
        """A device with its behaviours attached, but not yet started."""
        device = Device(name, self.profile, clock, line)
        return device, at_once(self.attaching(device))

    def attaching(self, device: Device) -> Steps[list[Behaviour[Any]]]:
        device.modelled = self.modelled
        behaviours = [kind(device, wiring) for kind, wiring in self.behaviours]
        if self.program:
            behaviours.append(_Formulas(device, self.program))
        device.behaviours = behaviours
        with device.batch(store=False):
            for behaviour in behaviours:
                behaviour.attach()
                yield
        return behaviours


def load_device_type(path: Path) -> DeviceType:
    """Raises InputError."""
    return wire(load_profile(path))


def wire(profile: Profile) -> DeviceType:
    context = WiringContext(profile)
    wired = []
    problems: list[Problem] = []
    for entry in profile.behaviours:
        try:
            kind = _behaviour_class(entry)
            wired.append((kind, entry.document.validate(_wiring_class(kind), [entry.name], context)))
            entry.document.raise_problems()
        except InputError as error:
            problems += (Problem(p.place, f"behaviour {entry.name}: {p.message}") for p in error.problems)
    program = None
    if profile.formula_places or profile.reactions:
        # Imported here, so that a profile without formulas does not pay for them.
        from relaysim.formula.program import build_program

        try:
            program = build_program(profile, context.modelled, context.named)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return DeviceType(profile, tuple(wired), frozenset({*context.modelled, *profile.formula_places}), program)


def _behaviour_class(entry: BehaviourEntry) -> type[Behaviour[Any]]:
    try:
        return behaviour_class(entry.kind)
    except NotFoundError as error:
        raise InputError([Problem(entry.document.place([entry.name, "use"]), str(error))]) from None


def _wiring_class(kind: type[Behaviour[Any]]) -> type[Wiring]:
    bases: Iterable[object] = (base for cls in kind.__mro__ for base in getattr(cls, "__orig_bases__", ()))
    arguments = (argument for base in bases for argument in get_args(base))
    return next((arg for arg in arguments if isinstance(arg, type) and issubclass(arg, Wiring)), Wiring)
