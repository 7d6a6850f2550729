"""A profile with its behaviours found and wired: all that is needed to make devices of a type."""

import importlib
import pkgutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from relaysim.behaviours.base import Behaviour, Wiring, WiringContext
from relaysim.clock import Clock
from relaysim.device.device import Device, DeviceLine
from relaysim.errors import InputError, Problem, quote, suggest
from relaysim.files.scalars import to_key
from relaysim.profile.model import BehaviourEntry, Profile
from relaysim.profile.point import Point

ENTRY_POINT_GROUP = "relaysim.behaviours"


@dataclass(frozen=True)
class Blueprint:
    profile: Profile
    behaviours: tuple[tuple[type[Behaviour[Any]], Wiring], ...]
    modelled: frozenset[Point]

    def assemble(self, name: str, clock: Clock, line: DeviceLine) -> tuple[Device, list[Behaviour[Any]]]:
        """A device with its behaviours attached, but not yet started."""
        device = Device(name, self.profile, clock, line)
        device.modelled = self.modelled
        behaviours = [kind(device, wiring) for kind, wiring in self.behaviours]
        with device.batch(store=False):
            for behaviour in behaviours:
                behaviour.attach()
        return device, behaviours


def wire(profile: Profile) -> Blueprint:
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
    if problems:
        raise InputError(problems)
    return Blueprint(profile, tuple(wired), frozenset(context.modelled))


def builtin_kinds() -> list[str]:
    """A built-in behaviour is a module of this package that names its class as BEHAVIOUR."""
    modules = (module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]))
    return [name for name in modules if name not in ("base", "blueprint") and not name.startswith("_")]


def _behaviour_class(entry: BehaviourEntry) -> type[Behaviour[Any]]:
    place = entry.document.place([entry.name, "use"])
    name = to_key(entry.kind)
    if name in builtin_kinds():
        found = importlib.import_module(f"{__package__}.{name}").BEHAVIOUR
    else:
        # Imported here, as scanning the installed packages slows every start.
        from importlib.metadata import entry_points

        offered = {to_key(point.name): point for point in entry_points(group=ENTRY_POINT_GROUP)}
        if name not in offered:
            cure = suggest(name, [*builtin_kinds(), *offered], "install the package that provides it")
            raise InputError([Problem(place, f"there is no behaviour {quote(name)}; {cure}")])
        try:
            found = offered[name].load()
        except Exception as error:
            raise InputError([Problem(place, f"its package fails to load ({error!r}); reinstall it")]) from None
    if not (isinstance(found, type) and issubclass(found, Behaviour)):
        raise InputError([Problem(place, "its entry point is not a Behaviour subclass; correct the package")])
    return found


def _wiring_class(kind: type[Behaviour[Any]]) -> type[Wiring]:
    bases: Iterable[object] = (base for cls in kind.__mro__ for base in getattr(cls, "__orig_bases__", ()))
    arguments = (argument for base in bases for argument in get_args(base))
    return next((arg for arg in arguments if isinstance(arg, type) and issubclass(arg, Wiring)), Wiring)
