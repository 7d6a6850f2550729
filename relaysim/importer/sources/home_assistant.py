"""The entities of Home Assistant's `modbus:` configuration, as the rows of a register list."""

import itertools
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
from relaysim.importer.report import SkippedRow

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
    "byte": "Byte",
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
_BYTE_TYPES = {"b": "int8", "B": "uint8"}
_OTHER_ADDRESS = re.compile(r"(?!device_)(\w+)_(register|address|coil)|verify")
_TAG = re.compile(r"(?<!\S)!(?=secret\b|include|env_var\b|input\b)")

_Value = dict[str, str]


def read_home_assistant(path: Path, notes: list[Problem], encoding: str | None) -> list[Row]:
    # The tags !secret and !include become plain text, so that no other file is opened.
    tree = parse_yaml(_TAG.sub("tag=", read_text(path, notes, encoding)), str(path), notes)
    entities = list(_entities(tree, "sensors" if isinstance(tree, Seq) else "", isinstance(tree, Seq), ""))
    has_hubs = len({hub for hub, _, _, entity in entities if isinstance(entity, Map)}) > 1
    found: dict[tuple[str, ...], tuple[int, _Value]] = {}
    for hub, kind, line, entity in entities:
        place = Place(str(path), line)
        if isinstance(entity, str):
            notes.append(Problem(place, f"the included {quote(entity.partition(' ')[2])} was not read; import it too"))
            continue
        try:
            read = list(itertools.islice(_values(kind, entity), MAX_VALUES + 1))
        except ValueError as error:
            notes.append(SkippedRow(place, f"{quote(entity.get('name'))}: {error}"))
            continue
        slave = str(entity.get("slave") or entity.get("device_address") or 1).removeprefix("tag=secret ")
        for value in read:
            value["slave"] = f"{hub}/{slave}" if has_hubs else slave
            key = (value["slave"], value["table"], value["address"], value.get("byte", ""))
            if key not in found:
                found[key] = (line, value)
            elif "order" in value.keys() & found[key][1].keys() and value["type"] != found[key][1]["type"]:
                found[(*key, str(line))] = (line, value)
            else:
                # A switch and a sensor often share a register, and the sensor says more about it.
                found[key], (_, other) = sorted(
                    (found[key], (line, value)), key=lambda e: -sum(map(bool, e[1].values()))
                )
                if "order" in other:
                    cause = f"{quote(other['name'])} reads the register of {quote(found[key][1]['name'])}"
                    notes.append(Problem(place, f"two entities are one point: {cause}"))
        if len(found) > MAX_VALUES:
            raise InputError.at(path, line, f"more than {MAX_VALUES:,} values; split the file")
    if not found:
        fix = "give the file that lists its `sensors:` or `switches:`"
        absent = Problem(Place(str(path)), f"there is no Modbus entity of Home Assistant here; {fix}")
        skipped = [Problem(note.place, note.message) for note in notes if isinstance(note, SkippedRow)]
        raise InputError(skipped or [absent, *notes])
    values = sorted(found.values(), key=lambda each: each[0])
    keys = [key for key in _HEADINGS if any(value.get(key) for _, value in values)]
    heading = Row(0, [_HEADINGS[key] for key in keys])
    return [heading, *(Row(line, [value.get(key, "") for key in keys]) for line, value in values)]


def _entities(node: Any, kind: str, in_modbus: bool, hub: str) -> Iterator[tuple[str, str, int, Map | str]]:
    """Each entity with its hub, kind and line, or the text of an include, in a whole file or a part of one."""
    if isinstance(node, Seq):
        for line, item in zip(node.lines, node, strict=True):
            if kind and isinstance(item, Map) and not item.keys() & {*_KINDS, "platform", "host", "port"}:
                yield str(item.get("hub") or hub), kind, line, item
            else:
                yield from _entities(item, "", in_modbus, hub)
    elif isinstance(node, Map):
        in_modbus = node["platform"] == "modbus" if "platform" in node else in_modbus
        hub = str(node.get("name") or f"line {node.lines['port']}") if "port" in node else hub
        for key, value in node.items():
            is_listed = key in _KINDS and (in_modbus or _has_addresses(value))
            if (is_listed or key.startswith("modbus")) and str(value).startswith("tag=include"):
                yield hub, key, node.lines[key], value
            elif isinstance(value, Map | Seq):
                yield from _entities(value, key if is_listed else "", in_modbus or key.startswith("modbus"), hub)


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
    address = _address(written)
    layout: list[tuple[int, str, _Value]]
    if table in _BITS or kind not in ("sensors", "climates", "registers"):
        layout = [(0, "bool" if table in _BITS else "uint16", {})]
        size = 1
    else:
        layout, size = _layout(given | _temperature_keys(given, "current"))
    copies = 1 + to_integer(given.get("virtual_count") or given.get("slave_count") or 0)
    for copy in range(copies):
        for part, (offset, type_, details) in enumerate(layout):
            label = " ".join([name, *[str(copy)] * bool(copy), *[f"part {part + 1}"] * (len(layout) > 1)])
            where = {"address": str(address + copy * size + offset), "table": table}
            yield where | {"name": label, "type": type_} | details
    for key, value in given.items():
        if match := _OTHER_ADDRESS.fullmatch(key):
            inner = value if isinstance(value, Map) else {"address": value}
            other = _table(inner.get("input_type") or given.get(f"{key}_type") or _own_table(key, table))
            at = inner.get("address") or (address if key == "verify" else None)
            is_setpoint = key == "target_temp_register" and other not in _BITS
            type_ = "bool" if other in _BITS else "uint16"
            details = {}
            if is_setpoint:
                _, type_, details = _layout(given | _temperature_keys(given, "target"))[0][0]
            for each in at if isinstance(at, Seq) else [at]:
                where = {"address": str(_address(each)), "table": other}
                yield where | {"name": f"{name} {match[1] or 'state'}", "type": type_} | details


def _address(written: object) -> int:
    if str(written).startswith("tag="):
        raise ValueError("its address stands in another file; write the number here")
    # Home Assistant reads YAML 1.1, in which 010 is 8.
    return int(str(written), 8) if re.fullmatch("0[0-7]+", str(written)) else to_integer(written)


def _temperature_keys(given: dict[str, Any], which: str) -> dict[str, Any]:
    return {key: given[own] for key in ("scale", "offset") if (own := f"{which}_temp_{key}") in given}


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
    is_swapped = details["order"] in ("BADC", "DCBA")
    if codes[0] == "<":
        details = details | {"order": details["order"][::-1]}
    layout, size = [], 0
    for count, code in re.findall(r"(\d*)(\w)", codes):
        if code in "xs" and (code == "x" or not size % 2):
            layout += [(size // 2, f"string({count or 1})", {"order": details["order"]})] * (code == "s")
            size += int(count or 1)
            continue
        if code not in _BYTE_TYPES and (code not in _STRUCT_TYPES or size % 2):
            raise ValueError(f"a part of the structure {quote(written)} fits no register; add it by hand")
        for _ in range(int(count or 1)):
            half = {"byte": ("high", "low")[(size + is_swapped) % 2]} if code in _BYTE_TYPES else {}
            layout.append((size // 2, (_STRUCT_TYPES | _BYTE_TYPES)[code], details | half))
            size += struct.calcsize(f">{code}")
    if not layout:
        raise ValueError(f"the structure {quote(written)} holds no value; write one such as >2f")
    return layout, (size + 1) // 2
