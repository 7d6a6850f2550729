"""Tables that are drawn as browsers, text printers and other programs draw them."""

from reportlab.pdfgen.canvas import Canvas

from relaysim.importer.convert import import_list
from relaysim.importer.options import Options
from tests.support.manuals import rows_of

ROWS = [
    ["Address", "Type", "Bytes", "R/W", "Name"],
    ["40001", "Uint16", "2", "R W", "Fan run time"],
    ["40002", "Int16", "2", "R", "Air inlet heat"],
]


def typed(separator):
    widths = (8, 6, 5, 3, 0)
    return [[separator.join(map(str.ljust, row, widths))] for row in ROWS]


def draw(canvas, rows, lefts=(40,), top=500, font="Courier"):
    canvas.setFont(font, 10)
    for index, row in enumerate(rows):
        for left, cell in zip(lefts, row, strict=False):
            canvas.drawString(left, top - 12 * index, cell)


def test_each_page_gives_the_same_rows(tmp_path):
    canvas = Canvas(str(tmp_path / "m.pdf"))
    draw(canvas, [*typed(" "), ["Page 1 of 4"]])
    canvas.showPage()
    draw(canvas, [typed(" | ")[0], ["-" * 50], *typed(" | ")[1:]])
    canvas.showPage()
    # The cells are no further apart than words, and the footer is as close as another row.
    draw(canvas, [*ROWS, ["manual.html"]], (40, 79, 111, 140, 162), top=54, font="Helvetica")
    canvas.showPage()
    canvas.translate(590, 0)
    canvas.rotate(90)
    draw(canvas, typed("  "))
    canvas.save()
    found, notes = rows_of(tmp_path / "m.pdf")
    assert ([row[:-1] for row in found], notes) == ([ROWS[0], *ROWS[1:] * 4], [])


def test_odd_rows_do_not_end_a_table_and_a_lost_row_is_reported(tmp_path):
    canvas = Canvas(str(tmp_path / "m.pdf"))
    rows = [["Modbus Reg. Addr.", "Type", "Name"], ["40001", "Uint16", "a"], ["40002", "Uint16", "b"]]
    rows += [["4000B", "Uint16", "c"], ["4000C", "Uint16", "d"], *([f"4001{n}", "Uint16", f"e{n}"] for n in range(9))]
    draw(canvas, rows, (40, 200, 300))
    draw(canvas, [["stray", "Uint16", "Volt", "R", "40020"]], (40, 120, 220, 320, 420), top=100)
    canvas.save()
    result = import_list(tmp_path / "m.pdf", tmp_path / "p.yaml", Options())
    skipped = " ".join(remark.message for remark in result.report.at("skipped"))
    assert (len(result.points), [word in skipped for word in ("4000B", "4000C", "40020")]) == (11, [True] * 3)
