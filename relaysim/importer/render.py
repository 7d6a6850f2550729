"""Entries as the text of a profile, a line a point."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from relaysim.files.fields import FORMAT_VERSION
from relaysim.importer.entry import ListEntry
from relaysim.modbus.tables import Table

_PLAIN = re.compile(r"[^\W\d]([\w ./()%+-]*[\w.)%])?|-?(0|[1-9][0-9]*)(\.[0-9]+)?(e[+-][0-9]+)?|0x[0-9A-Fa-f]+")
# relaysim reads these as text, but an editor that follows YAML 1.1 would not.
_SPECIAL = frozenset(("null", "true", "false", "yes", "no", "on", "off"))
_NEEDS_ESCAPE = re.compile(r'["\\]|[^ -~]')


@dataclass
class Head:
    """What a profile says above its points."""

    origin: str
    name: str
    extends: str = ""
    rules: Mapping[str, str] = field(default_factory=dict)
    # The size of each table that is plain memory.
    memory: Mapping[Table, int] = field(default_factory=dict)

    def lines(self) -> list[str]:
        lines = [f"# Imported from {_scalar(self.origin)}. `relaysim schema profile` describes every key."]
        lines += [f"format: {FORMAT_VERSION}", f"name: {_scalar(self.name)}"]
        if self.extends:
            lines.append(f"extends: {_scalar(self.extends)}")
        else:
            lines += ["", "rules:", *(f"  {key}: {value}" for key, value in self.rules.items())]
            lines.append("  unassigned_read: refuse   # or zero, if the device lets a read span the gaps in its map")
        if self.memory:
            lines += ["", "tables:"]
            lines += (f"  {table.key}: {{memory: true, size: {size}}}" for table, size in self.memory.items())
        return lines


def render(head: Head, entries: list[ListEntry]) -> tuple[str, dict[int, ListEntry]]:
    """The text, and the entry on each line of it."""
    lines = head.lines()
    sections: dict[str, list[ListEntry]] = {"": []}
    for entry in entries:
        sections.setdefault(entry.section, []).append(entry)
    placed = {}
    for index, (title, members) in enumerate(sections.items()):
        if title:
            lines += ["", *(["sections:"] if index == 1 else []), f"  {_scalar(title)}:", "    points:"]
        elif members:
            lines += ["", "points:"]
        for entry in members:
            name = entry.name if entry.repeat > 1 else _scalar(entry.name)
            lines.append(f"{' ' * (6 if title else 2)}{name}: {_flow(_keys(entry))}")
            placed[len(lines)] = entry
    return "\n".join(lines) + "\n", placed


def _keys(entry: ListEntry) -> dict[str, object]:
    keys: dict[str, object] = {"internal": True} if entry.table is Table.INTERNAL else {"register": entry.register}
    if not entry.table.holds_bits:
        keys["type"] = entry.format.name
    if entry.word_order:
        keys["word_order"] = entry.word_order
    if entry.repeat > 1:
        keys["repeat"] = str(entry.repeat)
    remarks = {key: entry.keys[key] for key in ("source", "note", "unconfirmed") if key in entry.keys}
    return keys | {key: value for key, value in entry.keys.items() if key not in remarks} | remarks


def _flow(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_scalar(key)}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, str):
        return _scalar(value)
    return "null" if value is None else str(value).lower()


def _scalar(text: str) -> str:
    if _PLAIN.fullmatch(text) and text.lower() not in _SPECIAL:
        return text
    return '"' + _NEEDS_ESCAPE.sub(_escape, text) + '"'


def _escape(match: re.Match[str]) -> str:
    character = match[0]
    if character.isprintable():
        return "\\" + character if character in '"\\' else character
    code = 0xFFFD if "\ud800" <= character <= "\udfff" else ord(character)
    return "\\n" if character == "\n" else f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
