"""Chooses the reader for a file of registers."""

import contextlib
from pathlib import Path

from relaysim.errors import InputError, Problem
from relaysim.files.sheet import Row
from relaysim.importer.sources.home_assistant import read_home_assistant
from relaysim.importer.sources.pdf import read_pdf


def read_other_source(path: Path, notes: list[Problem], *, pages: str | None, encoding: str | None) -> list[Row] | None:
    """The rows of a PDF manual or of Home Assistant's YAML, or None for any other file."""
    if _is_pdf(path):
        return read_pdf(path, notes, pages)
    if pages is not None:
        raise InputError.at(path, 0, "only a PDF file has pages; leave out --pages")
    return read_home_assistant(path, notes, encoding) if path.suffix.lower() in (".yaml", ".yml") else None


def _is_pdf(path: Path) -> bool:
    # A pipe can be read only once, so it is left to the reader of tables.
    with contextlib.suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(1024).lstrip().startswith(b"%PDF-")
    return False
