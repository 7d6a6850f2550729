"""Finds a behaviour's class by the name that profiles use. A module is imported only when a profile needs it."""

import pkgutil
from typing import Any

from relaysim.behaviours.access import kinds as access
from relaysim.behaviours.base import Behaviour
from relaysim.behaviours.common import kinds as common
from relaysim.behaviours.exciter import kinds as exciter
from relaysim.behaviours.genset import kinds as genset
from relaysim.behaviours.relay import kinds as relay
from relaysim.errors import NotFoundError, quote, suggest
from relaysim.files.scalars import to_key

ENTRY_POINT_GROUP = "relaysim.behaviours"

# The names are public, and stay as they are wherever a class moves.
SHIPPED = access.KINDS | common.KINDS | relay.KINDS | genset.KINDS | exciter.KINDS


def behaviour_class(kind: str) -> type[Behaviour[Any]]:
    """A shipped behaviour, or one that an installed package offers. Raises NotFoundError."""
    name = to_key(kind)
    found = pkgutil.resolve_name(f"{__package__}.{SHIPPED[name]}") if name in SHIPPED else _installed(name)
    if not (isinstance(found, type) and issubclass(found, Behaviour)):
        raise NotFoundError("its entry point is not a Behaviour subclass; correct the package")
    return found


def _installed(name: str) -> object:
    # Imported here, as scanning the installed packages slows every start.
    from importlib.metadata import entry_points

    offered = {to_key(point.name): point for point in entry_points(group=ENTRY_POINT_GROUP)}
    if name not in offered:
        fix = suggest(name, [*SHIPPED, *offered], "install the package that provides it")
        raise NotFoundError(f"there is no behaviour {quote(name)}; {fix}")
    try:
        return offered[name].load()
    except Exception as error:
        raise NotFoundError(f"its package fails to load ({error!r}); reinstall it") from None
