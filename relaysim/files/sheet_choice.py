"""Chooses the sheet of a workbook that is to be read."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from relaysim.errors import InputError, Place, Problem, quote


class SeveralSheetsError(InputError):
    """A workbook has several sheets that could be meant."""

    def __init__(self, path: Path, titles: Sequence[str]) -> None:
        self.titles = tuple(titles)
        message = f"several sheets hold data ({_listed(titles)}); keep one, or import one with --sheet"
        super().__init__([Problem(Place(str(path)), message)])


def choose_sheet(
    visible: Mapping[str, bool],
    widths_of: Callable[[str], list[int]],
    name: str | None,
    path: Path,
    notes: list[Problem],
) -> str:
    """`visible` has every sheet's title. `widths_of` counts the filled cells in each of a sheet's top rows."""
    if name is not None:
        found = [title for title in visible if title.strip().lower() == name.strip().lower()]
        if not found:
            raise InputError.at(path, 0, f"there is no sheet {quote(name)}; choose from {_listed(list(visible))}")
        return found[0]
    if not visible:
        raise InputError.at(path, 0, "this workbook has no sheet; save the table again")
    shapes = {title: widths_of(title) for title in visible if visible[title]}
    filled = [title for title, widths in shapes.items() if any(widths)]
    if len(filled) <= 1:
        return (filled or list(visible))[0]
    tables = [title for title, widths in shapes.items() if sum(width > 1 for width in widths) > 1]
    if len(tables) != 1:
        raise SeveralSheetsError(path, filled)
    notes.append(Problem(Place(str(path)), f"read the sheet {quote(tables[0])}, as no other holds a table"))
    return tables[0]


def _listed(titles: Sequence[str]) -> str:
    return ", ".join(map(quote, titles[:40])) + (" and more" if len(titles) > 40 else "")
