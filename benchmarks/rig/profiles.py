"""Generated profiles of any size."""

from pathlib import Path

# Each kind of point, and how many registers it takes.
_KINDS = (
    ("type: float, access: r, unit: V, default: 230.1", 2),
    ("type: uint16, access: rw, scale: 0.1, unit: A, range: [0.5, 99.9], default: 80", 1),
    ("type: uint16, access: rw, values: {0: star, 1: delta, 2: single phase}, default: star", 1),
    ("type: bits16, access: r, bits: {0: overload, 1: phase loss, 2: wrong rotation}", 1),
    ("type: uint32, access: r, unit: kWh, default: 95800", 2),
)


def write_profile(file: Path, size: int, title: str = "A large device") -> Path:
    lines, register = ["name: large", f"title: {title}", "points:"], 400001
    for index in range(size):
        keys, words = _KINDS[index % len(_KINDS)]
        lines.append(f"  point_{index}: {{register: {register}, {keys}}}")
        register += words
    # Replaced in one step, as a daemon may be reading it.
    file.with_suffix(".new").write_text("\n".join(lines))
    return file.with_suffix(".new").replace(file)
