"""The smallest .ods and .xls files that hold given sheets, written from the formats' specifications."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

_NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)
_END, _FREE, _FAT = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD


def ods(sheets, repeats=1):
    def cell(value):
        start = f'<table:table-cell table:number-columns-repeated="{repeats}" office:value-type='
        if isinstance(value, str):
            return f'{start}"string"><text:p>{escape(value if value.isprintable() else "")}</text:p></table:table-cell>'
        return f'{start}"float" office:value="{value}"/>'

    def row(values):
        cells = "".join(map(cell, values)) or "<table:table-cell/>"
        return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'

    tables = "".join(
        f'<table:table table:name="{name}">{"".join(map(row, rows))}</table:table>' for name, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content {_NAMESPACES}>{body}</office:document-content>",
    }
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as archive:
        for name, text in parts.items():
            archive.writestr(zipfile.ZipInfo(name), text)
    return result.getvalue()


def xls(sheets):
    """BIFF8 records, as the one stream of a compound file."""

    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    def stream(kind, records):
        return record(0x809, struct.pack("<HH12x", 0x600, kind)) + b"".join(records) + record(0x0A)

    def cell(row, column, value):
        if isinstance(value, str):
            text = value[:200].encode("utf-16-le", "replace")
            return record(0x204, struct.pack("<HHHHB", row, column, 0, len(text) // 2, 1) + text)
        return record(0x203, struct.pack("<HHHd", row, column, 0, value))

    def index(offsets):
        pairs = zip(sheets, offsets, strict=True)
        return stream(
            5, [record(0x85, struct.pack("<IHBB", at, 0, len(name), 0) + name.encode()) for name, at in pairs]
        )

    bodies = [
        stream(0x10, [cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row) if value != ""])
        for rows in sheets.values()
    ]
    start = len(index([0] * len(sheets)))
    return _compound(index([start + sum(map(len, bodies[:n])) for n in range(len(bodies))]) + b"".join(bodies))


def _compound(data):
    """Sector 0 is the allocation table, 1 the directory, and the stream follows. It must fit in 126 sectors."""
    sectors = max(-(-len(data) // 512), 8)

    def entry(name, kind, child, first, size):
        tail = struct.pack("<HBBIII36xIQ", 2 * len(name) + 2, kind, 1, _FREE, _FREE, child, first, size)
        return name.encode("utf-16-le").ljust(64, b"\0") + tail

    head = bytes.fromhex("D0CF11E0A1B11AE1") + struct.pack("<16x5H10x", 0x3E, 3, 0xFFFE, 9, 6)
    head += struct.pack("<9I", 1, 1, 0, 4096, _END, 0, _END, 0, 0)
    table = struct.pack(f"<{sectors + 2}I", _FAT, _END, *range(3, sectors + 2), _END)
    directory = entry("Root Entry", 5, 1, _END, 0) + entry("Workbook", 2, _FREE, 2, 512 * sectors)
    return (
        head.ljust(512, b"\xff")
        + table.ljust(512, b"\xff")
        + directory.ljust(512, b"\0")
        + data.ljust(512 * sectors, b"\0")
    )
