"""Entries as the text of a profile."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from relaysim.files.fields import FORMAT_VERSION
from relaysim.files.yaml_writer import Keys, to_yaml
from relaysim.importer.points.entry import ListEntry
from relaysim.modbus.tables import Table

_GAPS_COMMENT = "or zero or ffff, if the device lets a read span the gaps in its map"


@dataclass
class Head:
    """What a profile says above its points."""

    name: str
    command: str = ""
    extends: str = ""
    rules: dict[str, str] = field(default_factory=dict)
    # The size of each table that is plain memory.
    memory: Mapping[Table, int] = field(default_factory=dict)


def render(head: Head, entries: list[ListEntry]) -> str:
    tables: dict[str, dict[str, object]] = {t.key: {"memory": True, "size": size} for t, size in head.memory.items()}
    for table in (Table.INPUT, Table.HOLDING):
        if spans := _wide_spans([entry for entry in entries if entry.table is table]):
            tables.setdefault(table.key, {})["wide"] = spans
    document: dict[str, Any] = {"format": FORMAT_VERSION, "name": head.name}
    document |= {"extends": head.extends} if head.extends else {}
    document |= {"rules": head.rules, "tables": tables, "points": {}, "sections": {}}
    for entry in entries:
        *above, name = key_path(entry)
        mapping = document
        for key in above:
            mapping = mapping.setdefault(key, {})
        mapping[name] = _keys(entry)
    header = [f"Made by: {head.command}", "`relaysim schema profile` describes every key."]
    is_refused = head.rules.get("unassigned_read") == "refuse"
    return to_yaml(document, header, {("rules", "unassigned_read"): _GAPS_COMMENT} if is_refused else {})


def key_path(entry: ListEntry) -> Keys:
    return ("sections", entry.section, "points", entry.name) if entry.section else ("points", entry.name)


def _wide_spans(entries: list[ListEntry]) -> list[str]:
    """From the first to the last address of each series of 32-bit registers."""
    series = itertools.groupby(
        sorted(entries, key=lambda entry: entry.address), lambda e: e.wide and 1 + e.address // 1000
    )
    return [
        f"{found[0].address}-{found[-1].end - 1}" for is_wide, members in series if is_wide and (found := [*members])
    ]


def _keys(entry: ListEntry) -> dict[str, object]:
    keys: dict[str, object] = {"internal": True} if entry.table is Table.INTERNAL else {"register": entry.register}
    if not entry.table.holds_bits:
        keys["type"] = entry.format.name
    keys |= {key: value for key in ("byte", "word_order", "byte_order") if (value := getattr(entry, key))}
    if entry.repeat > 1:
        keys["repeat"] = entry.repeat
    # An empty key clears an inherited one.
    own = {key: value for key, value in entry.keys.items() if value is not None or entry.inherited}
    remarks = {key: own[key] for key in ("source", "note", "unconfirmed") if key in own}
    return keys | {key: value for key, value in own.items() if key not in remarks} | remarks
