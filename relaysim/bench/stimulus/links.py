"""The formulas that a bench file gives to one device's points."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from relaysim.device.device import Device
from relaysim.profile.point import Point, PointOrBit, point_of

if TYPE_CHECKING:
    from relaysim.formula.link import Link
    from relaysim.formula.model import Calculation


@dataclass(frozen=True)
class LinkPlan:
    """A checked formula from a bench file's `values`."""

    calculation: "Calculation"
    # Equal in two plans if the formula, and the profiles of the devices that it reads, are the same.
    identity: tuple[str, ...]


class Links:
    """Runs a device's links. `relaysim set` pauses one, and `relaysim release` lets it go on."""

    __slots__ = ("_links", "formulas")

    def __init__(self, device: Device, plans: Sequence[LinkPlan]) -> None:
        self._links: Sequence[Link] = ()
        # The text of each point's formula.
        self.formulas: dict[Point, str] = {}
        if plans:
            # Imported here, so that a bench without formulas does not pay for them.
            from relaysim.formula import link

            self._links = [link.Link(device, plan.calculation) for plan in plans]
            self.formulas = {
                point_of(each.target): plan.identity[1] for each, plan in zip(self._links, plans, strict=True)
            }

    def connect(self, devices: Mapping[str, Device]) -> None:
        """Start, or follow a device that was replaced. `devices` are by the keys of their names."""
        for link in self._links:
            link.connect(devices)

    def pause(self, targets: Iterable[PointOrBit]) -> None:
        for link in self._touching(targets):
            link.paused = True

    def paused(self) -> list[Point]:
        return [point_of(link.target) for link in self._links if link.paused]

    def resume(self, targets: Iterable[PointOrBit] | None) -> list[PointOrBit]:
        """Set these points, or all, from their formulas again. Returns those that were paused."""
        links = self._links if targets is None else self._touching(targets)
        paused = [link.target for link in links if link.paused]
        for link in links:
            link.resume()
        return paused

    def close(self) -> None:
        for link in self._links:
            link.close()

    def _touching(self, targets: Iterable[PointOrBit]) -> "list[Link]":
        named = set(targets) if self._links else set()
        touched = set(map(point_of, named))
        return [link for link in self._links if link.target in touched or {link.target, point_of(link.target)} & named]
