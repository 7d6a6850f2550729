"""Prints made-up manuals, in the table layouts that makers use."""

from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

RULES = {
    "grid": [("GRID", (0, 0), (-1, -1), 0.5, colors.black), ("BACKGROUND", (0, 0), (-1, 0), colors.lightgrey)],
    "rows": [("LINEBELOW", (0, 0), (-1, -1), 0.5, colors.black)],
    "frame": [("BOX", (0, 0), (-1, -1), 0.5, colors.black)],
    "none": [],
}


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
