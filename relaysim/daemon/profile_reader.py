"""A child process of the daemon, which loads one profile and prints it, or its problems, as a pickle."""

import copyreg
import dataclasses
import gc
import pickle
import pickletools
import sys
from pathlib import Path
from typing import Any

from relaysim.errors import InputError
from relaysim.profile.loading.loader import load_profile
from relaysim.profile.model import Profile
from relaysim.profile.point import Point

_DEFAULTS = {
    field.name: field.default_factory() if callable(field.default_factory) else field.default
    for field in dataclasses.fields(Point)[4:]
}


def main() -> None:
    gc.disable()
    try:
        result: Profile | InputError = load_profile(Path(sys.argv[1]))
    except InputError as error:
        result = error
    copyreg.pickle(Point, _without_defaults)
    # Later protocols come in frames of 64 kB, each of which is read in one go.
    data = pickle.dumps(result, protocol=3)
    # Otherwise the daemon notes every object that it reads, and lets go of them all in one go.
    sys.stdout.buffer.write(pickletools.optimize(data))


def _without_defaults(point: Point) -> tuple[Any, ...]:
    """Most of a point's fields are unused. Types count too, as a scale of 1.0 gives other values than 1."""
    given = {
        name: value
        for name, default in _DEFAULTS.items()
        if (value := getattr(point, name)) != default or type(value) is not type(default)
    }
    return Point, (point.name, point.table, point.address, point.format), (None, given)


if __name__ == "__main__":
    main()
