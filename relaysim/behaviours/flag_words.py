"""One bit map that a manual spreads over several points, the most significant first."""

from collections.abc import Iterator, Sequence

from relaysim.device.device import Device
from relaysim.profile.point import Point


def join_words(device: Device, points: Sequence[Point]) -> int:
    return int.from_bytes(b"".join(int(device.raw(point)).to_bytes(2 * point.words) for point in points))


def split_words(points: Sequence[Point], flags: int) -> Iterator[tuple[Point, int]]:
    shift = 16 * sum(point.words for point in points)
    for point in points:
        shift -= 16 * point.words
        yield point, flags >> shift & (1 << 16 * point.words) - 1


def names_of(points: Sequence[Point], flags: int) -> list[str]:
    return [name for point, part in split_words(points, flags) for name in point.bits_on(part)]


def mask_bits(device: Device, mask: Point | None) -> int:
    """With no mask, every flag counts."""
    return int(device.raw(mask)) if mask else -1


def unheld(device: Device, point: Point) -> int:
    """The flags as the model left them. Building on `raw` would latch what the bench only holds."""
    return int(point.format.decode(device.image.read_unforced(point)))
