"""The formulas among a bench file's `values`, which link the points of its devices."""

import re
from collections.abc import Iterator, Mapping

from relaysim.behaviours.device_type import DeviceType
from relaysim.bench.stimulus.assignments import finding, naming_targets
from relaysim.bench.stimulus.links import LinkPlan
from relaysim.bench.stimulus.signals import typed_signal
from relaysim.errors import RelaysimError
from relaysim.files.document import Document, KeyPath
from relaysim.files.scalars import to_key
from relaysim.pacing import at_once
from relaysim.profile.model import Profile
from relaysim.profile.point import point_of

_NAME = re.compile(r"(?<![\w.])([^\W\d][\w-]*\.\w|[^\W\d]\w*\(?)")


class LinkPlanner:
    """Sets each device's formulas aside, and compiles them once all devices are known. Problems go to the document."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._written: dict[str, tuple[KeyPath, Mapping[str, object], dict[str, str]]] = {}

    def plain_values(
        self, device: str, path: KeyPath, written: Mapping[str, object], profile: Profile
    ) -> Mapping[str, object]:
        """The device's values and signals, without its formulas."""
        formulas = {name: text for name, value in written.items() if (text := _formula_in(value, name, profile))}
        if formulas:
            self._written[device] = (path, written, formulas)
        return {name: value for name, value in written.items() if name not in formulas}

    def links(self, devices: Mapping[str, DeviceType]) -> dict[str, list[LinkPlan]]:
        """The links of each device that has any."""
        if not self._written:
            return {}
        # Imported here, so that a bench without formulas does not pay for them.
        from relaysim.formula.ordering import cycles_between

        profiles = {to_key(name): each.profile for name, each in devices.items()}
        dashed = sorted((name for name in devices if "-" in name), key=len, reverse=True)
        links = {name: list(self._compile(name, profiles, dashed)) for name in self._written}
        self._document.problems += cycles_between(
            {to_key(name): [link.calculation for link in each] for name, each in links.items()},
            {to_key(name): each.program for name, each in devices.items()},
        )
        return links

    def _compile(self, device: str, profiles: Mapping[str, Profile], dashed: list[str]) -> Iterator[LinkPlan]:
        from relaysim.formula.compiler import compile_formula
        from relaysim.formula.model import Calculation
        from relaysim.formula.names import Names

        path, written, formulas = self._written[device]
        names = Names(profiles[to_key(device)], profiles, to_key(device))

        def refuse(name: str, error: Exception) -> None:
            if name in formulas:
                self._document.complain([*path, name], str(error))

        for target, name in at_once(naming_targets(names.profile, written, refuse)).items():
            if name in formulas:
                try:
                    formula = compile_formula(_with_keys(formulas[name], dashed), names, target)
                except ValueError as error:
                    refuse(name, ValueError(f"{name}: formula: {error}"))
                    continue
                digests = [profiles[source.device].digest for source in formula.reads if source.device]
                calculation = Calculation(target, formula, self._document.place([*path, name]))
                yield LinkPlan(calculation, (target.name, formulas[name], *digests))


def _formula_in(value: object, name: str, profile: Profile) -> str:
    """The text of `{formula: ...}`, or a string that is no value of the point but names a point or a function."""
    if isinstance(value, dict):
        text = next(iter(value.values())) if [*map(to_key, value)] == ["formula"] else ""
        return str(text) if isinstance(text, str | int | float) else ""
    if not isinstance(value, str):
        return ""
    if not any("." in word or word[-1] == "(" or to_key(word) in profile.points for word in _NAME.findall(value)):
        return ""
    try:
        target = at_once(finding(profile, name))[0]
        if point_of(target).is_text or typed_signal(value, for_text=False):
            return ""
    except (RelaysimError, ValueError):
        return ""
    try:
        target.parse(value)
    except ValueError:
        return value
    return ""


def _with_keys(text: str, dashed: list[str]) -> str:
    """Writes `dgc-2020.speed` as `dgc_2020.speed`, where the dash would be a minus."""
    for name in (name for name in dashed if f"{name}." in text):
        text = re.sub(rf"(?<![\w.]){re.escape(name)}\.", f"{to_key(name)}.".replace("\\", ""), text)
    return text
