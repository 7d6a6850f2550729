"""Each record of the list to an entry, or to the reason why it is skipped."""

from pydantic import ValidationError

from relaysim.errors import quote
from relaysim.files.document import explain
from relaysim.files.scalars import to_flag
from relaysim.importer.addressing import Addressing, Position
from relaysim.importer.columns import Record, RegisterList
from relaysim.importer.entry import ListEntry, is_cut_short, name_from
from relaysim.importer.limits import Limits, Stated
from relaysim.importer.options import Options
from relaysim.importer.report import ImportReport
from relaysim.importer.spellings import names_a_bit, read_access, read_word_order
from relaysim.importer.types import Types
from relaysim.modbus.tables import ADDRESS_SPACE, Table
from relaysim.profile.formats import Format, format_named
from relaysim.profile.loading.point_builder import build_point
from relaysim.profile.schema import PointSpec, Rules

_LONGEST_SECTION = 200
_DROPPABLE = ("range", "values", "states", "bits", "default")


def read_entries(listed: RegisterList, options: Options, report: ImportReport) -> list[ListEntry]:
    reader = _RowReader(listed, options, report)
    entries = []
    for record in listed.records:
        dropped_before = len(report.dropped)
        try:
            entries.append(reader.entry(record))
        except ValueError as error:
            del report.dropped[dropped_before:]
            report.skip(record.line, error)
    reader.limits.settle()
    return entries


class _RowReader:
    def __init__(self, listed: RegisterList, options: Options, report: ImportReport) -> None:
        self._report = report
        self._addressing = Addressing(listed, options, report)
        self._types = Types(listed, options, report)
        self._rules = Rules()
        self.limits = Limits(listed, options, report)

    def entry(self, record: Record) -> ListEntry:
        position = self._addressing.position(record)
        section = record["section"][:_LONGEST_SECTION].strip()
        entry = ListEntry(
            record.line, name_from(record["name"]), position.table, position.address, format_named("bit"), section
        )
        if record["type"].lower() == "memory":
            if position.address or not position.count or position.table is Table.INTERNAL:
                raise ValueError("memory is a run from the start of its table; write it as 40001-41000")
            entry.memory, entry.repeat = True, position.count
            return entry
        if access := self._access(record, position.table):
            entry.keys["access"] = access
        if position.bit is not None:
            entry.bit = position.bit
            return entry
        stated = self.limits.read(record)
        entry.format, entry.repeat = self._shape(record, position, stated)
        if record["word_order"] and entry.format.has_word_order:
            entry.word_order = read_word_order(record["word_order"])
        entry.keys |= self.limits.keys(record, stated, entry.format)
        if names_a_bit(record["type"]) and entry.format.name != "bit":
            self._fit_bit_to_register(entry)
        self._copy_plain_cells(record, entry)
        self._drop_what_does_not_load(entry)
        if not record["type"] and not (position.count or record["words"]):
            entry.typed = False
        return entry

    def _access(self, record: Record, table: Table) -> str | None:
        if not record["access"]:
            if table.writable:
                self._report.assume(record.line, "rows with no access are writable; put R where they are not")
            return None
        access = read_access(record["access"])
        if access != "r" and not table.writable:
            self._report.drop(record.line, "write access", f"a master cannot write the {table.key} table; put R")
            return "r"
        return access

    def _shape(self, record: Record, position: Position, stated: Stated) -> tuple[Format, int]:
        """The row's format, and how many values of it the row stands for."""
        if position.table.holds_bits:
            if record["type"] and not names_a_bit(record["type"]):
                fix = "correct the type, or add --addressing if this is an offset"
                raise ValueError(f"the {position.table.key} table holds only bits, not {quote(record['type'])}; {fix}")
            form, words = format_named("bit"), position.count
        else:
            sized = self._types.stated_words(record)
            if sized and position.count and sized != position.count:
                raise ValueError(f"{quote(record['register'])} is not {sized} registers long; correct one of them")
            words = sized or position.count
            form = self._types.read(record, words, self.limits.raw_numbers(record, stated))
            if form.name == "char" and words > 1:
                form = format_named(f"string({2 * words})")
            elif form.name == "bit" and position.table is not Table.INTERNAL:
                form = format_named("uint16")
        if words % form.words or (form.family == "strings" and words > form.words):
            cause = f"{quote(record['type'])} takes {form.words} registers, but the row has {words}"
            raise ValueError(f"{cause}; correct the type or the size")
        if position.address + max(words, form.words) > ADDRESS_SPACE:
            raise ValueError(f"{quote(record['register'])} runs past the last address, 65535; correct it")
        repeat = max(words // form.words, 1)
        if repeat > 1:
            self._report.note(record.line, f"{words} registers of {form.name} are read as a run of {repeat} values")
        return form, repeat

    @staticmethod
    def _fit_bit_to_register(entry: ListEntry) -> None:
        if "values" not in entry.keys:
            entry.keys.setdefault("range", ["0", "1"])
            if (default := entry.keys.get("default", "")).lower() in ("true", "false", "on", "off", "yes", "no"):
                entry.keys["default"] = str(int(to_flag(default)))

    def _copy_plain_cells(self, record: Record, entry: ListEntry) -> None:
        for key in ("command", "store"):
            if record[key]:
                try:
                    entry.keys[key] = to_flag(record[key])
                except ValueError as error:
                    self._report.drop(record.line, key, error)
        entry.keys |= {key: record[key] for key in ("banks", "source", "note", "unconfirmed") if record[key]}
        if is_cut_short(record["name"]):
            entry.keys["note"] = f"{record['name']}. {record['note']}" if record["note"] else record["name"]

    def _drop_what_does_not_load(self, entry: ListEntry) -> None:
        """Judge the row as the loader will, while its faults can still be told by column."""
        while entry.keys.keys() - {"access", "unit", "source", "note"}:
            flaws: list[str] = []
            try:
                spec = PointSpec.model_validate({"internal": True, "type": entry.format.name, **entry.keys})
            except ValidationError as failure:
                raise ValueError(explain(PointSpec, failure.errors()[0])) from None
            build_point(entry.name, spec, "", self._rules, flaws)
            if not flaws:
                return
            key, _, reason = flaws[0].partition(": ")
            if key not in _DROPPABLE:
                key, reason = "range", f"a {entry.format.name} has no range; empty the cell"
                if not (spec.range and (entry.format.family == "strings" or entry.format.name == "char")):
                    raise ValueError(flaws[0])
            if key not in entry.keys:
                raise ValueError(flaws[0])
            del entry.keys[key]
            self._report.drop(entry.line, key, reason)
