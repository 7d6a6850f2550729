"""Reads whether a row may be written, from its access cell or its function codes."""

import re

from relaysim.errors import quote
from relaysim.importer.cells.words import WRITE_FUNCTIONS, function_codes, read_access, read_yes_no
from relaysim.importer.headings import READ_ONLY, names_write_functions
from relaysim.importer.record import Record
from relaysim.importer.register_list import RegisterList
from relaysim.importer.report import ImportReport


class Access:
    """The way in which one list marks its writable rows."""

    def __init__(self, listed: RegisterList, report: ImportReport) -> None:
        self._report = report
        column, heading = listed.meanings.get("access"), listed.heading("access")
        self._yes_is_read_only = bool(re.search(READ_ONLY, heading))
        asks_if_writable = bool(re.search(r"^(is )?(writ|settable|schreibbar)|\brw\b.*\brw$", heading))
        self._has_levels = heading in ("access", "permission", "zugriff")
        self._lists_functions = names_write_functions(heading)
        readings = {self._read(cell) for cell in {record["access"] for record in listed.records} if cell}
        # Where only the writable rows have a mark, the others are read-only.
        self._blank_is_read_only = asks_if_writable and "r" not in readings
        # A list that has only R and W has no other way to say that a setting can be read too.
        self._has_only_r_and_w = not listed.is_our_own and (
            readings == {"r", "w"} or (readings == {"w"} and asks_if_writable)
        )
        self._w_is_writable = self._has_only_r_and_w and (asks_if_writable or bool(column and not column.heading))
        codes = [function_codes(cell) for cell in {record["table"] for record in listed.records}]
        self._codes_show_writes = not column and any(3 in found and found & WRITE_FUNCTIONS for found in codes)

    def _read(self, cell: str) -> str | None:
        if self._lists_functions and function_codes(cell) & WRITE_FUNCTIONS:
            return "rw"
        answer = None if cell.isdigit() and self._has_levels else read_yes_no(cell)
        return read_access(cell) if answer is None else "r" if answer == self._yes_is_read_only else "rw"

    def read(self, record: Record) -> str | None:
        cell, line = record["access"], record.line
        if not cell:
            if self._codes_show_writes and (codes := function_codes(record["table"])):
                return "rw" if codes & WRITE_FUNCTIONS else "r"
            if self._blank_is_read_only:
                self._report.assume(line, "the access column marks the writable rows, so blank ones are read-only")
            return "r" if self._blank_is_read_only else None
        access = self._read(cell)
        if access is None:
            self._report.drop(line, "access", f"{quote(cell)} is not an access; write R, W or R/W")
        elif access == "w" and self._has_only_r_and_w:
            reading = "readable too" if self._w_is_writable else "write-only, so that a read is refused"
            self._report.assume(line, f"the list has no R/W, and W is read as {reading}; write R/W where it is both")
            return "rw" if self._w_is_writable else "w"
        return access
