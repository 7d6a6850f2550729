"""Finds a profile by name or path, and reads it with those that it extends."""

import functools
import os
from pathlib import Path

from relaysim.errors import InputError, NotFoundError, quote, suggest
from relaysim.files.document import Document
from relaysim.files.text import user_path
from relaysim.profile.loading.builder import build_profile
from relaysim.profile.loading.merging import MergedProfile
from relaysim.profile.model import Profile
from relaysim.profile.schema import ProfileSpec

MAX_EXTENDS = 16

_SHIPPED = Path(__file__).parents[2] / "profiles"


@functools.cache
def shipped_names() -> list[str]:
    return sorted(path.stem for path in _SHIPPED.glob("*.yaml"))


def is_shipped(path: Path) -> bool:
    return path.parent == _SHIPPED


def locate_profile(reference: str, folder: Path = Path()) -> Path:
    """The file of a shipped profile's name, or of a path relative to `folder`."""
    name = reference.strip().lower().replace("_", "-")
    if name in shipped_names():
        return _SHIPPED / f"{name}.yaml"
    path = folder / user_path(reference)
    if os.path.exists(path):
        return path
    if "/" in reference or "." in reference:
        raise NotFoundError(f"there is no profile file {quote(path)}; check the path")
    fix = suggest(name, shipped_names())
    raise NotFoundError(f"unknown profile {quote(reference)}; {fix} (or give the path of a profile file)")


def load_profile(reference: str | Path, folder: Path = Path()) -> Profile:
    path = reference if isinstance(reference, Path) else locate_profile(reference, folder)
    return profile_from(Document.read(path))


def profile_from(document: Document) -> Profile:
    chain = [(document.validate(ProfileSpec), document)]
    while reference := chain[-1][0].extends:
        child = chain[-1][1]
        try:
            path = locate_profile(reference, child.folder)
            if len(chain) > MAX_EXTENDS or any(path.resolve() == Path(d.file).resolve() for _, d in chain):
                raise NotFoundError(f"this goes in a circle or over {MAX_EXTENDS} profiles deep; extend another")
        except NotFoundError as error:
            child.complain(("extends",), f"extends: {error}")
            raise InputError(problem for _, link in chain for problem in link.problems) from None
        try:
            parent = Document.read(path)
            chain.append((parent.validate(ProfileSpec), parent))
        except InputError as error:
            raise InputError([*error.problems, *(p for _, link in chain for p in link.problems)]) from None
    merged = MergedProfile()
    for spec, link in reversed(chain):
        merged.lay_over(spec, link)
    return build_profile(chain[0][0].name or Path(document.file).stem, merged)
