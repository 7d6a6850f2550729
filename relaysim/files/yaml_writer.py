"""Writes mappings as YAML that a person can read and edit: blocks for the outline, and one line for each point."""

import re
from collections.abc import Iterator, Mapping, Sequence

from relaysim.errors import printable

Keys = tuple[str, ...]

_PLAIN = re.compile(r"[^\W\d]([\w ./()%+-]*[\w.)%])?|-?(0|[1-9][0-9]*)(\.[0-9]+)?(e[+-][0-9]+)?|0x[0-9A-Fa-f]+")
_REPEATED_NAME = re.compile(r"[^\W\d]\w*\{n\}\w*")
# relaysim reads these as text, but an editor that follows YAML 1.1 would not.
_SPECIAL = frozenset(("null", "true", "false", "yes", "no", "on", "off"))
_NEEDS_ESCAPE = re.compile(r'["\\]|[^ -~]')
# Each member of these takes one line.
_ONE_LINE_EACH = ("points", "tables")


def to_yaml(
    document: Mapping[str, object], header: Sequence[str] = (), comments: Mapping[Keys, str] | None = None
) -> str:
    """`header` becomes comment lines at the top. `comments` go at the end of the line of the key that they name.

    Values are mappings, lists, text, numbers, booleans and None. Empty mappings and lists at the top are left out.
    """
    filled = {key: value for key, value in document.items() if value not in ({}, [], ())}
    lines = [*(f"# {printable(line)}" for line in header), *_block(filled, (), comments or {})]
    return "\n".join(lines).lstrip("\n") + "\n"


def _block(mapping: Mapping[str, object], path: Keys, comments: Mapping[Keys, str]) -> Iterator[str]:
    indent = "  " * len(path)
    one_line_each = len(path) in (1, 3) and path[-1] in _ONE_LINE_EACH
    for index, (key, value) in enumerate(mapping.items()):
        here = (*path, key)
        name = key if _REPEATED_NAME.fullmatch(str(key)) else _flow(key)
        comment = f"   # {printable(comments[here])}" if here in comments else ""
        if isinstance(value, Mapping) and value and not one_line_each:
            below = list(_block(value, here, comments))
        elif isinstance(value, list | tuple) and any(isinstance(item, Mapping) for item in value):
            below = [f"{indent}  - {_flow(item)}" for item in value]
        else:
            yield f"{indent}{name}: {_flow(value)}{comment}"
            continue
        if not path or (index and path == ("sections",)):
            yield ""
        yield f"{indent}{name}:{comment}"
        yield from below


def _flow(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if not isinstance(value, str):
        return "null" if value is None else str(value).lower()
    if _PLAIN.fullmatch(value) and value.lower() not in _SPECIAL:
        return value
    return '"' + _NEEDS_ESCAPE.sub(_escape, value) + '"'


def _escape(match: re.Match[str]) -> str:
    character = match[0]
    if character.isprintable():
        return "\\" + character if character in '"\\' else character
    code = 0xFFFD if "\ud800" <= character <= "\udfff" else ord(character)
    return "\\n" if character == "\n" else f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
