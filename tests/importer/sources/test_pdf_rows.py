"""The rows that come out of a printed manual are those that went in."""

import random

import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import PageBreak

from relaysim.errors import InputError
from relaysim.files import limited
from relaysim.importer.sources import pdf
from tests.support.manuals import (
    EXCITER,
    EXCITER_WIDTHS,
    GENSET,
    GENSET_WIDTHS,
    exciter_rows,
    gap,
    print_manual,
    rows_of,
    table,
    text,
)


def refusal(path, pages=None):
    with pytest.raises(InputError) as caught:
        rows_of(path, pages)
    return str(caught.value)


@pytest.mark.parametrize(
    "style",
    [
        {"rules": "grid", "centred": True},
        {"rules": "grid", "align": "MIDDLE", "repeat": False},
        {"rules": "rows", "align": "BOTTOM"},
        {"rules": "frame", "centred": True},
        {"rules": "none", "align": "MIDDLE", "repeat": False},
        {"rules": "none", "padding": 0},
        {"rules": "none", "padding": 9, "font": "Times-Roman"},
    ],
    ids=str,
)
def test_a_long_table_with_wrapped_cells(tmp_path, style):
    rows = exciter_rows(random.Random(str(style)), 36)
    found, notes = rows_of(print_manual(tmp_path / "m.pdf", table([EXCITER, *rows], EXCITER_WIDTHS, **style)))
    assert found[0] == [*EXCITER, "Source"]
    assert [row[:-1] for row in found[1:]] == rows
    assert (found[1][-1], found[-1][-1] != "m.pdf p. 1", notes) == ("m.pdf p. 1", True, [])


@pytest.mark.parametrize("rules", ["grid", "none"])
def test_tables_with_other_columns_are_joined_and_other_tables_are_left_out(tmp_path, rules):
    first = [["Regulator", "Droop", "40010", "Float", "4", "R W", "Percent", "0\u201330"]]
    bits = "Bit 16 = Low fuel\nBit 17 = Fuel leak"
    second = [
        ["44828-29", "Pre-alarms", "Int32", "N/A", "N/A", "R", bits],
        ["44830-31", "Battery", "Int32", "Volt", "Deci", "R", ""],
    ]
    path = print_manual(
        tmp_path / "m.pdf",
        text("The controller is a slave. Register 40001 is sent as address 0, and 40010 as address 9."),
        PageBreak(),
        text("Table 23-4. Regulator settings"),
        table([EXCITER, *first], EXCITER_WIDTHS, rules),
        table([["Code", "Name", "Meaning"], ["01", "Illegal function", "Not supported"]], [60, 150, 300], rules),
        table(
            [["Rate", "Frame", "Silence"], ["19200", "11 bits", "2 ms"], ["38400", "11 bits", "1 ms"]], [180] * 3, rules
        ),
        gap(),
        table([GENSET, *second], GENSET_WIDTHS, rules, centred=True),
        PageBreak(),
        text("Maintenance"),
    )
    found, notes = rows_of(path)
    assert found[:3] == [
        [*EXCITER, "Description", "Scaling Factor", "Source"],
        ["Regulator settings"],
        [*first[0], "", "", "m.pdf p. 2"],
    ]
    assert [row[:-1] for row in found[3:]] == [
        ["", "", "44828-29", "Int32", "", "R", "N/A", bits.replace("\n", " "), "Pre-alarms", "N/A"],
        ["", "", "44830-31", "Int32", "", "R", "Volt", "", "Battery", "Deci"],
    ]
    assert notes == ["pages 1, 3 gave no register row"]
    assert rows_of(path, "2-2")[1] == []
    assert "give pages from 1 to 3" in refusal(path, "2-9")
    assert "no table has a heading such as Register" in refusal(path, "3")


@pytest.mark.parametrize("rules", ["grid", "none"])
def test_a_row_that_the_end_of_a_page_cuts_is_joined(tmp_path, rules):
    upper = [GENSET, ["44828-29", "Alarms", "Int32", "N/A", "N/A", "R", "Bit 0 = Low fuel"]]
    lower = [GENSET, ["", "", "", "", "", "", "Bit 1 = Leak"], ["44830-31", "Speed", "Int32", "RPM", "N/A", "R", ""]]
    parts = table(upper, GENSET_WIDTHS, rules), PageBreak(), table(lower, [60, 120, 60, 60, 60, 40, 140], rules)
    found, _ = rows_of(print_manual(tmp_path / "m.pdf", *parts))
    assert [(row[0], row[6]) for row in found[1:]] == [("44828-29", "Bit 0 = Low fuel Bit 1 = Leak"), ("44830-31", "")]


def test_a_scan_is_called_one(tmp_path):
    Image.new("L", (60, 80), 200).save(tmp_path / "page.png")

    canvas = Canvas(str(tmp_path / "scan.pdf"))
    canvas.drawImage(str(tmp_path / "page.png"), 0, 0, 595, 840)
    canvas.save()
    assert "this PDF is a scan" in refusal(tmp_path / "scan.pdf")


def test_damaged_locked_and_oversized_files_are_refused(tmp_path, monkeypatch):
    (tmp_path / "cut.pdf").write_bytes(b"%PDF-1.4\n1 0 obj")
    assert "the file is damaged" in refusal(tmp_path / "cut.pdf")
    assert "needs a password" in refusal(print_manual(tmp_path / "locked.pdf", text("Secret"), encrypt="word"))
    path = print_manual(tmp_path / "m.pdf", text("One"), PageBreak(), text("Two"))
    monkeypatch.setattr(pdf, "MAX_PAGES", 1)
    assert "choose the register tables with --pages" in refusal(path)
    monkeypatch.setattr(limited, "MAX_SECONDS", 0.001)
    assert "takes more than 0.001 s" in refusal(path)
    monkeypatch.setattr(pdf, "MAX_BYTES", 100)
    assert "larger than the limit" in refusal(path)
