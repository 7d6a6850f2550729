"""Writes COMTRADE records as IEEE C37.111 lays them out."""

import math
import struct

PACKING = {"BINARY": "h", "BINARY32": "i", "FLOAT32": "f"}
LOAD = ((100, 0), (100, -120), (100, 120))
GROUND_FAULT = ((100, 0), (4000, -170), (100, 120))


def write_record(
    path,
    stages=((0.1, LOAD), (0.1, GROUND_FAULT)),
    *,
    names=("IA", "IB", "IC"),
    phases=("", "", ""),
    unit="A",
    ratio=None,
    kind="ASCII",
    year="1999",
    hertz=60,
    rate=960,
    stamped=False,
):
    """Each stage is its seconds, and each channel's RMS primary amps and degrees. Returns `path`."""
    factor = 0.25 / (ratio or 1) / (1000 if unit == "kA" else 1)
    side = "" if year == "1991" else f",{5 * (ratio or 1)},5,{'S' if ratio else 'P'}"
    rows = [currents for seconds, currents in stages for _ in range(round(seconds * rate))]
    lines = [
        "Station,Relay" + ("" if year == "1991" else f",{year}"),
        f"{len(names) + 1},{len(names)}A,1D",
        *(
            f"{number},{name},{phase},,{unit},{factor},0,0,-32767,32767{side}"
            for number, (name, phase) in enumerate(zip(names, phases, strict=True), 1)
        ),
        "1,TRIP,0" if year == "1991" else "1,TRIP,,,0",
        str(hertz),
        *(["0", f"0,{len(rows)}"] if stamped else ["1", f"{rate},{len(rows)}"]),
        *["01/02/2020,10:00:00.000000"] * 2,
        kind,
        *([] if year == "1991" else ["2"]),
        *(["0,0", "0,0"] if year == "2013" else []),
    ]
    path.write_bytes("\r\n".join([*lines, ""]).encode())
    data = []
    for index, currents in enumerate(rows):
        turn, stamp = math.tau * hertz * index / rate, round(index / rate * (1e6 if year == "1991" else 5e5))
        values = [round(4 * math.sqrt(2) * amps * math.cos(turn + math.radians(angle))) for amps, angle in currents]
        if kind == "ASCII":
            data.append(",".join(map(str, [index + 1, stamp, *values, 0])).encode() + b"\r\n")
        else:
            data.append(struct.pack(f"<II{len(values)}{PACKING[kind]}H", index + 1, stamp, *values, 0))
    path.with_suffix(".DAT" if path.suffix.isupper() else ".dat").write_bytes(b"".join(data))
    return path
