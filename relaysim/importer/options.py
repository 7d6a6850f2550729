"""The answers to what a register list can leave open. Each is a flag of `relaysim import`."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from relaysim.profile.formats import WordOrder

_SINGULAR = {"columns": "column", "types": "type"}


@dataclass(frozen=True)
class Options:
    """The flags of one import."""

    sheet: str | None = None
    pages: str | None = None
    encoding: str | None = None
    # A column, by heading or number, to its meaning; and to the value in the rows that are wanted.
    columns: Mapping[str, str] = field(default_factory=dict)
    rows: Mapping[str, str] = field(default_factory=dict)
    # The list's spelling of a type to ours, perhaps with a scale. The spelling "" stands for rows with no type.
    types: Mapping[str, str] = field(default_factory=dict)
    addressing: Literal["manual", "0-based", "1-based", "40000-based"] | None = None
    hex: bool = False
    # A number of registers, or "none".
    page_size: str | None = None
    table: Literal["coils", "discrete", "input", "holding", "by-access"] | None = None
    word_order: WordOrder | None = None
    bitmap_word_order: WordOrder | None = None
    byte_order: WordOrder | None = None
    wide: tuple[str, ...] = ()
    scale: Literal["multiply", "divide"] | None = None
    limits: Literal["raw", "engineering"] | None = None
    decimal: Literal["point", "comma"] | None = None
    gaps: Literal["refuse", "zero", "ffff"] | None = None
    extends: str | None = None
    name: str | None = None
    strict: bool = False
    force: bool = False

    def arguments(self) -> list[str]:
        """The flags that give these options again, less --force."""
        words = []
        for key, value in vars(self).items():
            flag = "--" + _SINGULAR.get(key, key).replace("_", "-")
            if isinstance(value, Mapping):
                value = tuple(f"{left}={right}" if left else right for left, right in value.items())
            if value is True and key != "force":
                words.append(flag)
            elif isinstance(value, str | tuple):
                words += [word for item in ((value,) if isinstance(value, str) else value) for word in (flag, item)]
        return words

    def answered(self, flag: str, answer: str) -> "Options":
        """These options with one more flag, as a question names it."""
        key = {"--column": "columns"}.get(flag, flag[2:].replace("-", "_"))
        old = getattr(self, key)
        left, _, right = answer.rpartition("=")
        new = {**old, left: right} if isinstance(old, Mapping) else answer == "yes" if key == "hex" else answer
        return dataclasses.replace(self, **{key: new})  # type: ignore[arg-type]
