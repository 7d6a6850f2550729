"""Frames in the layouts that sniffers, terminals and libraries write."""

from tests.clone.support import answer, read, words_of
from tests.support.masters import ascii_frame, mbap, rtu

PAIRS = [
    (read(0, 2), answer([0x1234, 0])),
    (read(100, 30, 4), answer([*words_of("16s", b"AB 12 CD 34 EF 5"), *range(0x0A00, 0x0A16)], 4)),
    (read(500, 1), b"\x83\x02"),
    (bytes.fromhex("06 0001 0003"), bytes.fromhex("06 0001 0003")),
    (read(19, 19, 1), bytes.fromhex("01 03 CD 6B 05")),
    (bytes.fromhex("10 0001 0002 04 000A 0102"), bytes.fromhex("10 0001 0002")),
    (read(0, 2), answer([0x1235, 0])),
]


def text_column(data):
    return "".join(chr(byte) if 32 <= byte < 127 else "." for byte in data)


def rows(frame, layout, width=16):
    return "\n".join(layout(at, frame[at : at + width]) for at in range(0, len(frame), width))


# Each takes a frame, whether it is a reply, and its time.
LAYOUTS = {
    "bare": lambda f, r, t: f.hex(),
    "spaced": lambda f, r, t: f"[2024-03-01 {t}] {'<-' if r else '->'} {f.hex(' ').upper()}",
    "dotted": lambda f, r, t: f"[{t}][V][modbus:042]: {'Got' if r else 'Sent'}: {f.hex('.').upper()} ({len(f)})",
    "colons": lambda f, r, t: f"\x1b[0;36m[{t}][D][uart:114]: {'<<<' if r else '>>>'} {f.hex(':').upper()}\x1b[0m",
    "dashes": lambda f, r, t: f"DATE=2015-11-05T{t};FRAME={f.hex('-')};CRC=OK;SLAVE=0x01",
    "brackets": lambda f, r, t: "".join(f"<{b:02X}>" if r else f"[{b:02X}]" for b in f) + "\nWaiting for a reply...",
    "short 0x": lambda f, r, t: f"01.03.2024 {t} DEBUG base:92 {'RECV' if r else 'SEND'}: " + " ".join(map(hex, f)),
    "list": lambda f, r, t: "{" + ", ".join(f"0x{b:02x}" for b in f) + "},",
    "unpadded": lambda f, r, t: " ".join(f"{b:X}" for b in f),
    "suffix": lambda f, r, t: " ".join(f"{b:02X}H" for b in f),
    "python": lambda f, r, t: f"{t} data={f!r}",
    "numbered": lambda f, r, t: f"000{int(r)}12-{'Rx' if r else 'Tx'}:{f.hex(' ')}",
    "glued": lambda f, r, t: f"{'RX' if r else 'TX'}{f.hex().upper()}",
    "stuck": lambda f, r, t: f"{'Rx' if r else 'Tx'}{f.hex(' ')}",
    "one line": lambda f, r, t: f"{'gives' if r else 'poll'} {f.hex(' ')}" + "\\" * (not r),
    "fields": lambda f, r, t: f"{f[:1].hex()} {f[1:2].hex()} {f[2:-2].hex(' ', -2)} **{f[-2:].hex()}**",
    "csv": lambda f, r, t: f'12,"{t}",{len(f)},"{f.hex(" ")}",ok',
    "text column": lambda f, r, t: f"{f.hex(' ')}   {text_column(f)}",
    "wrapped": lambda f, r, t: rows(f, lambda at, row: row.hex(" ")),
    "wrapped with text": lambda f, r, t: (
        f"[01/03/2024 {t}] {'Read' if r else 'Written'} data (COM3)\n"
        + rows(f, lambda at, row: f"    {row.hex(' '):<50}{text_column(row)}")
    ),
    "close text": lambda f, r, t: rows(f, lambda at, row: f"{row.hex(' ')} {text_column(row)}"),
    "hexdump": lambda f, r, t: rows(
        f, lambda at, row: f"{at:08x}  {row[:8].hex(' '):<23}  {row[8:].hex(' '):<23}  |{text_column(row)}|"
    ),
    "xxd": lambda f, r, t: rows(f, lambda at, row: f"{at:08x}: {row.hex(' ', -2):<39}  {text_column(row)}"),
    "short offsets": lambda f, r, t: rows(f, lambda at, row: f"{at:02X}: {row.hex(' '):<25} {text_column(row)}", 8),
    "socat": lambda f, r, t: (
        f"{'<' if r else '>'} 2024/03/01 {t}  length={len(f)} from=0 to={len(f) - 1}\n"
        + rows(f, lambda at, row: f" {row.hex(' '):<49}{text_column(row)}")
        + "\n--"
    ),
    "time lines": lambda f, r, t: rows(f, lambda at, row: f"{t}\n{row.hex(' ')}", 7),
    "pieces": lambda f, r, t: rows(f, lambda at, row: f"{t} COM3 read {len(row)}: {row.hex(' ')}", 5),
    "byte a line": lambda f, r, t: rows(f, lambda at, row: f"{t} byte {row[0]} (0X{row[0]:X})", 1),
    "ascii": lambda f, r, t: f"{t} {ascii_frame(f[:-2]).decode().strip()}",
    "ascii in hex": lambda f, r, t: rows(ascii_frame(f[:-2]), lambda at, row: row.hex(" ")),
    "tcp": lambda f, r, t: f"{t} {mbap(f[1:-2], 7).hex(' ')}",
    "tcp wrapped": lambda f, r, t: rows(
        mbap(f[1:-2], 7), lambda at, row: f"{at:04X}  {row.hex(' '):<50}{text_column(row)}"
    ),
}


def log_of(layout, pairs=PAIRS):
    frames = [(rtu(b"\x01" + pdu), bool(side), n) for n, pair in enumerate(pairs) for side, pdu in enumerate(pair)]
    return "".join(LAYOUTS[layout](f, r, f"10:15:{n:02}.{100 + 45 * r}") + "\n" for f, r, n in frames).replace(
        "\\\n", " "
    )
