import datetime
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relaysim.errors import InputError
from relaysim.files import sheet, workbook
from relaysim.files.cells import from_cell, to_cell
from relaysim.files.sheet import read_sheet
from tests.support.workbooks import ods, xls


@pytest.fixture
def rows_of(tmp_path):
    def read(content, **options):
        path = tmp_path / "table"
        if isinstance(content, openpyxl.Workbook):
            content.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return [(row.line, row.cells) for row in read_sheet(path, [], **options)]

    return read


def book(*rows):
    result = openpyxl.Workbook()
    for row in rows:
        result.active.append(row)
    return result


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " , ", ",\t", " ; "])
def test_the_separator_is_found(rows_of, separator):
    text = f"time{separator}amps\n0{separator}1.5\n"
    assert rows_of(text) == [(1, ["time", "amps"]), (2, ["0", "1.5"])]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("0,5;1,5\n1,0;2,5\n", ["1,0", "2,5"]),
        ("Log, May\nBench, left\nt;v\n0,5;1,5\n1,0;2,5\n", ["1,0", "2,5"]),
        ("reg,values\n1,0=a;1=b;2=c\n2,0=a;1=b;2=c\n", ["2", "0=a;1=b;2=c"]),
        ("t\tv\n0,5\t1,5\n", ["0,5", "1,5"]),
        ("sep=;\na,b;c\n", ["a,b", "c"]),
        ('a,b\n"x, y" ,"two\nlines" \n', ["x, y", "two\nlines"]),
        ('a,b\n1,5" pipe\n', ["1", '5" pipe']),
    ],
)
def test_separators_inside_cells_do_not_mislead(rows_of, text, last):
    assert rows_of(text)[-1][1] == last


def test_rows_keep_their_lines_past_empty_rows_and_cells_of_two_lines(rows_of):
    text = 'sep=,\r\na,b,,\r\n\r\n , ,\r\n"1\r\n2",x\r\n,y\r\n'
    assert rows_of(text.encode("utf-16")) == [(2, ["a", "b"]), (5, ["1\n2", "x"]), (7, ["", "y"])]


@pytest.mark.parametrize("text", ['a,b\n1,"x\n2,y\n', 'a,b\n1,"x', 'a,b\n1,"x\n2,5" pipe\n3,z\n'])
def test_a_stray_quote_does_not_swallow_rows(rows_of, text):
    with pytest.raises(InputError, match=r"table:2: a quote"):
        rows_of(text)


def test_a_code_page_that_is_not_western_is_not_guessed(rows_of):
    data = "40001;Напряжение\n".encode("cp1251")
    with pytest.raises(InputError, match="--encoding"):
        rows_of(data)
    assert rows_of(data, encoding="cp1251") == [(1, ["40001", "Напряжение"])]


def test_workbook_cells_read_as_they_show(rows_of):
    content = book([" a ", 40001, 0.1 + 0.2, True, 2.0], [], [1, datetime.timedelta(seconds=90)])
    content.active["A3"].number_format = "00000"
    assert rows_of(content) == [(1, ["a", "40001", "0.3", "true", "2"]), (3, ["00001", "0:01:30"])]


def test_one_of_several_sheets_has_to_be_named(rows_of):
    content = book(["cover"])
    content.create_sheet("Empty")
    assert rows_of(content) == [(1, ["cover"])]
    content.create_sheet("Map").append(["register"])
    with pytest.raises(InputError, match=r"'Sheet', 'Map'.* --sheet"):
        rows_of(content)
    with pytest.raises(InputError, match="no sheet 'Mop'"):
        rows_of(content, sheet="Mop")
    assert rows_of(content, sheet="map") == [(1, ["register"])]


def test_a_cover_sheet_is_passed_over_with_a_note(tmp_path):
    content, notes = book(["Read me"], ["The map is on the next sheet."]), []
    table = content.create_sheet("Map")
    table.append(["register", "name"])
    table.append([40001, "volts"])
    content.save(tmp_path / "b.xlsx")
    assert read_sheet(tmp_path / "b.xlsx", notes)[1].cells == ["40001", "volts"]
    assert ["'Map'" in note.message for note in notes] == [True]


def test_a_formula_gives_its_saved_result_or_an_error(rows_of, tmp_path):
    with pytest.raises(InputError, match=r":2: the formula in A2 has no result"):
        rows_of(book([40001], ["=A1+1"]))
    with zipfile.ZipFile(tmp_path / "table") as plain, zipfile.ZipFile(tmp_path / "saved", "w") as saved:
        for name in plain.namelist():
            content = plain.read(name)
            for empty in (b"<v></v>", b"<v />", b"<v/>"):
                content = content.replace(empty, b"<v>40002</v>")
            saved.writestr(name, content)
    assert rows_of((tmp_path / "saved").read_bytes()) == [(1, ["40001"]), (2, ["40002"])]


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"PK\x03\x04 cut short", "not a readable .xlsx"), (b"\xd0\xcf\x11\xe0\xa1\xb1", "not a readable .xls")],
)
def test_other_office_files_say_how_to_save_them(rows_of, data, cause):
    with pytest.raises(InputError, match=cause):
        rows_of(data)


@pytest.mark.parametrize("saved", [ods, xls])
def test_xls_and_ods_cells_read_as_they_show(rows_of, saved):
    data = saved({"Cover": [["Read me"]], "Map": [[], ["Register", "Größe"], [40001, 0.1]]})
    assert rows_of(data) == [(2, ["Register", "Größe"]), (3, ["40001", "0.1"])]
    assert rows_of(data, sheet="cover") == [(1, ["Read me"])]


def test_an_ods_file_that_repeats_its_cells_without_end_is_refused(rows_of):
    with pytest.raises(InputError, match=r"not a readable .xls or .ods workbook.*save the one sheet"):
        rows_of(ods({"Map": [[1]]}, repeats=16_000))


def test_an_archive_that_unpacks_too_far_is_refused_unopened(tmp_path):
    with zipfile.ZipFile(tmp_path / "b.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(workbook.MAX_UNPACKED_BYTES + 1))
    with pytest.raises(InputError, match="unpacks to more than"):
        read_sheet(tmp_path / "b.xlsx", [])


def test_too_many_cells_are_refused(rows_of, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_CELLS", 5)
    for content in ("a,b\n" * 3, book(*[["a", "b"]] * 3)):
        with pytest.raises(InputError, match=r":3: more than"):
            rows_of(content)


@given(st.text(alphabet="=+-@';\t\n\"\\ a1é\xa0\x1b", max_size=8))
def test_a_cell_never_starts_a_formula_and_reads_back(text):
    cell = to_cell(text)
    assert not any(piece.startswith(("=", "+", "-", "@")) for piece in cell.split(";"))
    assert cell.isprintable()
    assert from_cell(cell.strip()) == text
