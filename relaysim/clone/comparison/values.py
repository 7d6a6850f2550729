"""Values that lie outside the profile's range, or that make sense only with their words or bytes swapped."""

from collections.abc import Iterator
from dataclasses import replace

from relaysim.clone.comparison.difference import Difference
from relaysim.clone.entries import Keys, data_of, exact_value
from relaysim.clone.guessing import is_likely_float
from relaysim.clone.observation import Observation
from relaysim.clone.replay import is_left_out
from relaysim.profile.formats import FloatFormat, Format, Raw
from relaysim.profile.limits import why_refused
from relaysim.profile.listing import engineering_spans
from relaysim.profile.model import Profile
from relaysim.profile.point import Point

# Which of the words and the bytes are swapped, in the order in which that is tried.
_SWAPS = {"words": (True, False), "bytes": (False, True), "words and bytes": (True, True)}
# A swap holds for the whole device if this many values speak for it, and none against it.
_ENOUGH_SIGNS = 2


class ValueComparison:
    """The profile's points with the registers that the device gave for them."""

    def __init__(self, profile: Profile, seen: Observation) -> None:
        self._profile, self._seen = profile, seen
        readable = (point for point in profile.points.values() if point.register and not is_left_out(point))
        self.data = {point: data for point in readable if (data := data_of(seen, point))}
        # The layouts that the device was found to have, where they are not the profile's.
        self.formats: dict[Point, Format] = {}
        # The device's word order, if its values show it.
        self.word_order: str | None = None

    def differences(self) -> Iterator[Difference]:
        shown = {point: data for point, data in self.data.items() if point.access != "w"}
        yield from self._swapped(shown)
        for point, data in shown.items():
            now, form = self.resolved(point), self.formats.get(point, point.format)
            raw = form.decode(data)
            if data == point.default and not point.depends_on:
                continue
            if flaw := form.flaw(data):
                keys = {"type": "uint16"} if form.name == "uint8" else exact_value(data)
                yield Difference("out-of-range", str(point), f"a {form.name}", flaw, {"points": {point.name: keys}})
            elif raw == raw and why_refused(now, raw):
                correction = {"points": {point.name: _allowing(now, raw)}}
                yield Difference("out-of-range", str(point), now.show_limits(), now.show(raw) or "empty", correction)

    def resolved(self, point: Point) -> Point:
        return point.resolve(
            lambda setting: setting.format.decode(self.data[setting]) if setting in self.data else None
        )

    def _swapped(self, shown: dict[Point, bytes]) -> Iterator[Difference]:
        for name, swap in _SWAPS.items():
            signs = {point: self._sign(point, data, swap) for point, data in shown.items() if point not in self.formats}
            against = [point for point, sign in signs.items() if sign < 0]
            sure = [point for point, sign in signs.items() if sign == 2]
            weak = [point for point, sign in signs.items() if sign == 1]
            everywhere = not against and len(sure + weak) >= _ENOUGH_SIGNS
            if name == "words" and not sure and any(signs[point] == -2 for point in against):
                self.word_order = self._profile.rules.word_order
            # Many an integer that is out of range would fit with its bytes swapped.
            alone = [point for point in sure if not swap[1] or isinstance(point.format, FloatFormat)]
            for point in sure + weak if everywhere else alone:
                form = self.formats[point] = _swapped(point.format, swap)
                now, data = self.resolved(point), shown[point]
                device = f"{now.show(form.decode(data))} with its {name} swapped"
                correction = {"points": {point.name: _layout_keys(form, swap)}}
                yield Difference(
                    "swapped", str(point), f"reads {now.show(point.format.decode(data))}", device, correction
                )
            if everywhere and name == "words":
                yield from self._other_word_order()

    def _other_word_order(self) -> Iterator[Difference]:
        """With nothing against it, the swap holds for the numbers whose values show neither order too."""
        stated = self._profile.rules.word_order
        self.word_order = "low-first" if stated == "high-first" else "high-first"
        rest = {
            point: _swapped(point.format, _SWAPS["words"])
            for point in self._profile.points.values()
            if point.register and point.format.has_word_order and point.format.family == "numbers"
            if point.format.low_first == (stated == "low-first") and point not in self.formats
        }
        self.formats |= rest
        # An extending profile could not keep the bit maps as they are by changing the rule alone.
        rules = {"word_order": self.word_order, "bitmap_word_order": self._profile.rules.bitmap_word_order or stated}
        yield Difference("swapped", "word_order", stated, self.word_order, {"rules": rules})

    def _sign(self, point: Point, data: bytes, swap: tuple[bool, bool]) -> int:
        """2 if only the swapped value makes sense, 1 if it makes more sense, and as much below 0 for the opposite."""
        form = point.format
        if form.family != "numbers" or form.half or form.name == "bit" or (swap[0] and not form.has_word_order):
            return 0
        now, other = self.resolved(point), _swapped(form, swap)
        sensible = [not each.flaw(data) and _makes_sense(now, each.decode(data)) for each in (form, other)]
        if data == point.default:
            # The profile's own default is right, whatever it looks like.
            sensible[0] = True
        if sensible[0] != sensible[1]:
            return 2 if sensible[1] else -2
        if not sensible[0] or isinstance(form, FloatFormat) or swap[1]:
            return 0
        small = [abs(int(each.decode(data))) < 0x10000 for each in (form, other)]
        return min(small[1] - small[0], data != point.default)


def _swapped(form: Format, swap: tuple[bool, bool]) -> Format:
    return replace(form, low_first=form.low_first != swap[0], swapped=form.swapped != swap[1])


def _layout_keys(form: Format, swap: tuple[bool, bool]) -> Keys:
    orders = {"word_order": form.low_first, "byte_order": form.swapped}
    return {
        key: "low-first" if is_low else "high-first"
        for (key, is_low), changed in zip(orders.items(), swap, strict=True)
        if changed
    }


def _makes_sense(point: Point, raw: Raw) -> bool:
    # Wider than for a guess, as a small current or a large counter must not pass for a swap.
    likely = not isinstance(raw, float) or any(is_likely_float(raw * factor) for factor in (1, 1e6, 1e-3))
    return likely and not why_refused(point, raw)


def _allowing(point: Point, raw: Raw) -> Keys:
    """Keys by which the point may hold this value."""
    value = point.to_value(raw)
    if point.spans and not (point.condition or point.ranges or point.scale_by) and abs(float(raw)) < float("inf"):
        spans = engineering_spans(point, point.spans)
        if len(spans) > 1:
            return {"range": [*spans, [value, value]]}
        return {"range": [min(spans[0][0], value), max(spans[0][1], value)]}
    if isinstance(raw, float) and abs(raw) == float("inf"):
        return {"range": None}
    codes = {
        str(point.to_value(code) if point.format.name == "char" else code): label
        for code, label in point.states.items()
    }
    return {"states": codes | {str(value if point.format.name == "char" else raw): f"unlisted {raw}"}}
