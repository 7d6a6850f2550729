"""Prints made-up manuals, in the table layouts that makers use, and reads their rows back."""

from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

from relaysim.importer.sources.reading import read_other_source

EXCITER = ["Group", "Name", "Register", "Type", "Bytes", "R/W", "Unit", "Range"]
EXCITER_WIDTHS = [70, 120, 52, 48, 38, 36, 48, 120]
GENSET = ["Register", "Description", "Type", "Units", "Scaling Factor", "R/W", "Range"]
GENSET_WIDTHS = [56, 150, 48, 60, 48, 36, 130]
WORDS = ("field", "voltage", "limiter", "pickup", "delay", "summing", "point", "takeover", "inner", "loop", "gain")
RULES = {
    "grid": [("GRID", (0, 0), (-1, -1), 0.5, colors.black), ("BACKGROUND", (0, 0), (-1, 0), colors.lightgrey)],
    "rows": [("LINEBELOW", (0, 0), (-1, -1), 0.5, colors.black)],
    "frame": [("BOX", (0, 0), (-1, -1), 0.5, colors.black)],
    "none": [],
}


def exciter_rows(dice, count):
    def words(most):
        return " ".join(dice.choices(WORDS, k=dice.randint(1, most))).capitalize()

    ranges = ["0\u201364", "n/a", "Disabled=0 Enabled=1 Automatic=2 Manual=3 Remote=4"]
    choices = (["Uint32", "Float"], ["4"], ["R", "R W"], ["n/a", "Second", ""], ranges)
    registers = [f"{40900 + 2 * index}" + dice.choice(["", "", " bit 12"]) for index in range(count)]
    return [[words(2), words(8), register, *map(dice.choice, choices)] for register in registers]


def text(words, centred=False, font="Helvetica"):
    style = ParagraphStyle("text", fontName=font, fontSize=8, leading=9.6, alignment=int(centred))
    return Paragraph(escape(words).replace("\n", "<br/>"), style)


def table(rows, widths, rules="grid", align="TOP", padding=3, centred=False, repeat=True, font="Helvetica"):
    """The first row is the heading. `centred` is for that row alone."""
    cells = [[text(cell, centred and not index, font) for cell in row] for index, row in enumerate(rows)]
    settings = {"VALIGN": align, "TOPPADDING": padding, "BOTTOMPADDING": padding}
    style = [(name, (0, 0), (-1, -1), value) for name, value in settings.items()]
    return Table(cells, widths, repeatRows=int(repeat), style=style + RULES[rules], spaceBefore=6, spaceAfter=14)


def gap():
    return Spacer(1, 16)


def print_manual(path, *parts, **options):
    def margins(canvas, document):
        canvas.setFont("Helvetica", 8)
        canvas.drawString(50, 760, "Example controller")
        for x, words in ((50, "9001200990 Rev C"), (270, "Modbus Communication"), (530, f"23-{document.page}")):
            canvas.drawString(x, 30, words)

    document = SimpleDocTemplate(str(path), pagesize=letter, leftMargin=30, rightMargin=30, invariant=True, **options)
    document.build(list(parts), margins, margins)
    return path


def rows_of(path, pages=None):
    notes = []
    rows = read_other_source(path, notes, pages=pages, encoding=None)
    return [row.cells for row in rows], [note.message for note in notes]
