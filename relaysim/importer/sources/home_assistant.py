"""The entities of Home Assistant's `modbus:` configuration, as the rows of a register list."""

import re
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from relaysim.errors import InputError, Place, Problem, quote
from relaysim.files.scalars import to_integer
from relaysim.files.sheet import Row
from relaysim.files.text import read_text
from relaysim.files.yaml_tree import Map, Seq, parse_yaml

MAX_VALUES = 20_000

_HEADINGS = {
    "address": "Wire address",
    "name": "Name",
    "table": "Register type",
    "type": "Data type",
    "order": "Byte order",
    "scale": "Multiplier",
    "offset": "Value offset",
    "unit": "Unit",
    "slave": "Slave ID",
}
# Each kind of entity: the key that names its table, and the table when that key is left out.
_KINDS = {
    **dict.fromkeys(("sensors", "climates", "covers", "registers"), ("input_type", "holding")),
    **dict.fromkeys(("switches", "lights", "fans"), ("write_type", "holding")),
    **dict.fromkeys(("binary_sensors", "coils", "inputs"), ("input_type", "coil")),
}
_TABLES = {"holding": "holding", "holdings": "holding", "input": "input", "coil": "coil", "coils": "coil"}
_TABLES["discrete_input"] = "discrete"
_BITS = ("coil", "discrete")
_SWAPS = {"none": "ABCD", "byte": "BADC", "word": "CDAB", "word_byte": "DCBA"}
_STRUCT_TYPES = {"h": "int16", "i": "int32", "l": "int32", "q": "int64"}
_STRUCT_TYPES |= {code.upper(): f"u{name}" for code, name in _STRUCT_TYPES.items()}
_STRUCT_TYPES |= {"e": "float16", "f": "float32", "d": "float64"}
_OTHER_ADDRESS = re.compile(r"(\w+)_(register|address|coil)|verify")
_TAG = re.compile(r"(^[^#\n]*?[:-][ \t]+)!(\w+)", re.MULTILINE)

_Value = dict[str, str]


def read_home_assistant(path: Path, notes: list[Problem], encoding: str | None) -> list[Row]:
    # The tags !secret and !include become plain text, so that no other file is opened.
    tree = parse_yaml(_TAG.sub(r"\1tag=\2", read_text(path, notes, encoding)), str(path), notes)
    found: dict[tuple[str, ...], tuple[int, _Value]] = {}
    for kind, line, entity in _entities(tree, "sensors" if isinstance(tree, Seq) else "", isinstance(tree, Seq)):
        place = Place(str(path), line)
        if isinstance(entity, str):
            notes.append(Problem(place, f"the included {quote(entity.partition(' ')[2])} was not read; import it too"))
            continue
        try:
            for value in _values(kind, entity):
                # A switch and a sensor often share a register, and the sensor says more about it.
                key = (value["slave"], value["table"], value["address"])
                if key not in found or len(value) > len(found[key][1]):
                    found[key] = (line, value)
                elif value["type"] != found[key][1]["type"] and len(value) == len(found[key][1]):
                    found[(*key, str(line))] = (line, value)
                if len(found) > MAX_VALUES:
                    raise InputError.at(path, line, f"more than {MAX_VALUES:,} values; split the file")
        except ValueError as error:
            # As a row without an address, it is counted and reported like any row that is lost.
            notes.append(Problem(place, f"{quote(entity.get('name'))}: {error}"))
            found[("", str(line))] = (line, {"address": "?", "name": str(entity.get("name")), "type": "int16"})
    if not found:
        cause = (
            "there is no Modbus entity of Home Assistant here; give the file that lists its `sensors:` or `switches:`"
        )
        raise InputError([Problem(Place(str(path)), cause), *notes])
    values = sorted(found.values(), key=lambda each: each[0])
    keys = [key for key in _HEADINGS if any(value.get(key) for _, value in values)]
    heading = Row(0, [_HEADINGS[key] for key in keys])
    return [heading, *(Row(line, [value.get(key, "") for key in keys]) for line, value in values)]


def _entities(node: Any, kind: str, in_modbus: bool) -> Iterator[tuple[str, int, Map | str]]:
    """Each entity with its kind and line, or the text of an include, in a whole file, a package or a part of one."""
    if isinstance(node, Seq):
        for line, item in zip(node.lines, node, strict=True):
            if kind and isinstance(item, Map) and not item.keys() & {*_KINDS, "platform", "host", "port"}:
                yield kind, line, item
            else:
                yield from _entities(item, "", in_modbus)
    elif isinstance(node, Map):
        in_modbus = node["platform"] == "modbus" if "platform" in node else in_modbus
        for key, value in node.items():
            is_listed = key in _KINDS and (in_modbus or _has_addresses(value))
            if (is_listed or key.startswith("modbus")) and str(value).startswith("tag=include"):
                yield key, node.lines[key], value
            elif isinstance(value, Map | Seq):
                yield from _entities(value, key if is_listed else "", in_modbus or key.startswith("modbus"))


def _has_addresses(node: Any) -> bool:
    return isinstance(node, Seq) and all(isinstance(item, Map) and {"name", "address"} <= item.keys() for item in node)


def _values(kind: str, entity: Map) -> Iterator[_Value]:
    """Raises ValueError."""
    given = {key: value for key, value in entity.items() if value is not None}
    name = str(given.get("name", ""))
    table_key, default_table = _KINDS[kind]
    table = _table(given.get(table_key) or given.get("register_type") or default_table)
    written = next((given[key] for key in ("address", "register", "coil") if key in given), None)
    if written is None:
        raise ValueError("the entity has no `address`; add it")
    address = to_integer(written)
    common = {"slave": str(given.get("slave") or given.get("device_address") or "")}
    layout: list[tuple[int, str, _Value]]
    if table in _BITS or kind not in ("sensors", "climates", "registers"):
        layout = [(0, "bool" if table in _BITS else "uint16", {})]
        size = 1
    else:
        layout, size = _layout(given)
    copies = 1 + to_integer(given.get("virtual_count") or given.get("slave_count") or 0)
    for copy in range(copies):
        for part, (offset, type_, details) in enumerate(layout):
            label = " ".join([name, *[str(copy)] * bool(copy), *[f"part {part + 1}"] * (len(layout) > 1)])
            where = {"address": str(address + copy * size + offset), "table": table}
            yield common | where | {"name": label, "type": type_} | details
    for key, value in given.items():
        if match := _OTHER_ADDRESS.fullmatch(key):
            inner = value if isinstance(value, Map) else {"address": value}
            other = _table(inner.get("input_type") or given.get(f"{key}_type") or _own_table(key, table))
            at = inner.get("address") or (address if key == "verify" else None)
            is_setpoint = key == "target_temp_register" and other not in _BITS
            _, type_, details = layout[0] if is_setpoint else (0, "bool" if other in _BITS else "uint16", {})
            for each in at if isinstance(at, Seq) else [at]:
                where = {"address": str(to_integer(each)), "table": other}
                yield common | where | {"name": f"{name} {match[1] or 'state'}", "type": type_} | details


def _own_table(key: str, entity_table: str) -> str:
    return entity_table if key == "verify" else "coil" if key.endswith("_coil") else "holding"


def _table(written: object) -> str:
    if str(written) not in _TABLES:
        raise ValueError(f"{quote(written)} is not a register type; give holding, input, coil or discrete_input")
    return _TABLES[str(written)]


def _layout(given: dict[str, Any]) -> tuple[list[tuple[int, str, _Value]], int]:
    """The offset, type and other cells of each value that a sensor reads, and the registers that they take."""
    type_, count = str(given.get("data_type", "int")), to_integer(given.get("count") or 1)
    swap = str(given.get("swap") or ("word" if str(given.get("reverse_order")).lower() == "true" else "none"))
    if swap not in _SWAPS:
        raise ValueError(f"{quote(swap)} is not a swap; give byte, word or word_byte")
    details = {"order": _SWAPS[swap]}
    if type_ == "string":
        return [(0, f"string({2 * count})", details | {"scale": "", "offset": "", "unit": ""})], count
    details |= {"scale": str(given.get("scale", "")), "offset": str(given.get("offset", ""))}
    details["unit"] = str(given.get("unit_of_measurement", ""))
    if type_ == "custom":
        return _structure(str(given.get("structure", "")), details)
    if type_ in ("int", "uint", "float"):
        type_ += str(16 * count)
    if type_ not in _STRUCT_TYPES.values():
        raise ValueError(f"{quote(type_)} is not a data type; give one such as int16, uint32 or float32")
    return [(0, type_, details)], int(type_[-2:]) // 16


def _structure(written: str, details: _Value) -> tuple[list[tuple[int, str, _Value]], int]:
    codes = "".join(written.split())
    if not re.fullmatch(r"[<>!](\d{0,3}[a-zA-Z]){1,125}", codes):
        raise ValueError(f"the structure {quote(written)} is not understood; write one such as >2f")
    if codes[0] == "<":
        details = details | {"order": details["order"][::-1]}
    layout, size = [], 0
    for count, code in re.findall(r"(\d*)(\w)", codes):
        if code in "xs" and (code == "x" or not size % 2):
            layout += [(size // 2, f"string({count or 1})", {"order": details["order"]})] * (code == "s")
            size += int(count or 1)
            continue
        if code not in _STRUCT_TYPES or size % 2:
            raise ValueError(f"the structure {quote(written)} has parts smaller than a register; add those by hand")
        for _ in range(int(count or 1)):
            layout.append((size // 2, _STRUCT_TYPES[code], details))
            size += struct.calcsize(f">{code}")
    if not layout:
        raise ValueError(f"the structure {quote(written)} holds no value; write one such as >2f")
    return layout, (size + 1) // 2
