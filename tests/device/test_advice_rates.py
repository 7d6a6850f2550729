"""How often advice is false, and how often a real mistake is found, over every setting of the shipped profiles."""

import asyncio
import random

import pytest

from relaysim.bench.traffic.mistakes import find_mistakes
from relaysim.bench.traffic.query_stats import QueryStats
from relaysim.device.device import Device, DeviceLine
from relaysim.device.hints import odd_values
from relaysim.device.hooks import Session
from relaysim.device.server import Server
from relaysim.modbus.pdu import Refusal
from relaysim.modbus.tables import Table
from relaysim.profile.limits import default_raw, why_refused
from tests.support.rig import shipped

DEVICES = ("be1-851", "decs-250", "dgc-2020")


class Master:
    """Talks to a device without its behaviours, so that no password or mode hides a setting."""

    def __init__(self, name):
        self.device = Device(name, shipped(name).profile, None, DeviceLine())
        self.server, self.stats, self.odd = Server(self.device), QueryStats(), []

    def read(self, address, count):
        return self._send(bytes([3]) + address.to_bytes(2) + count.to_bytes(2))

    def write(self, address, data):
        head = bytes([16]) + address.to_bytes(2) + (len(data) // 2).to_bytes(2) + bytes([len(data)])
        refusal = self._send(head + data)
        self.odd = [] if refusal else list(odd_values(self.device, address, data))
        return refusal

    def mistakes(self):
        return asyncio.run(find_mistakes(self.device, self.stats))

    def _send(self, pdu):
        try:
            self.stats.answered(pdu, len(self.server.answer(pdu, Session("test"))), 1)
        except Refusal as refusal:
            self.stats.refused(pdu, refusal)
            return refusal
        return None


def points(name):
    return [p for p in shipped(name).profile.layouts[Table.HOLDING].points if p.words <= 100 and p.address]


def settings(name):
    return [point.resolve(default_raw) for point in points(name) if point.access != "r" and not point.is_text]


def just_outside(point):
    """One raw unit, one engineering unit and a tenth beyond each end of the range."""
    ends = [*(end for span in point.spans for end in span), *point.values]
    if not ends:
        return set()
    low, high = min(ends), max(ends)
    steps = (1, 1 / abs(point.scale), max((high - low) / 10, 1))
    raws = {point.format.nearest(raw) for step in steps for raw in (low - step, high + step)}
    return {raw for raw in raws if why_refused(point, raw, from_master=True)}


def ordinary(point, dice):
    """A value that an engineer might choose."""
    if point.spans:
        low, high = dice.choice(point.spans)
        return point.format.nearest(float(f"{low + (min(high, low + 50000) - low) * dice.random() ** 2:.3g}"))
    return dice.choice([*point.values] or [1, 5, 60])


def valid_writes(name, dice):
    chosen = [(point, ordinary(point, dice)) for point in settings(name)]
    return [(point, point.format.encode(raw)) for point, raw in chosen if not why_refused(point, raw, from_master=True)]


def swapped(data):
    return b"".join(data[index : index + 2] for index in reversed(range(0, len(data), 2)))


@pytest.mark.parametrize("name", DEVICES)
def test_a_value_just_out_of_range_draws_no_hint(name, record_property):
    master = Master(name)
    refusals = [master.write(p.address, p.format.encode(raw)) for p in settings(name) for raw in just_outside(p)]
    false = [refusal.reason for refusal in refusals if refusal.hint]
    record_property("rate", f"{len(false)} of {len(refusals)}")
    assert len(refusals) > 50
    assert len(false) < 0.02 * len(refusals), false
    assert len(master.mistakes()) <= len(false)


@pytest.mark.parametrize("name", DEVICES)
def test_a_correct_master_is_accused_of_nothing(name):
    master = Master(name)
    for point, data in valid_writes(name, random.Random(1)):
        master.write(point.address, data)
        assert master.odd == []
    assert master.mistakes() == []
    master = Master(name)
    for point in points(name):
        if point.access != "w":
            master.read(point.address, point.words)
    assert master.mistakes() == []


@pytest.mark.parametrize("writes", [False, True], ids=["reads", "writes"])
@pytest.mark.parametrize("name", DEVICES)
def test_a_list_that_is_shifted_by_one_is_found(name, writes, record_property):
    dice, found, lists = random.Random(2), 0, 40
    reads = [(point, None) for point in points(name) if point.access != "w"]
    queries = valid_writes(name, dice) if writes else reads
    for index in range(lists):
        master, (shift, advice) = Master(name), ((1, "one register lower"), (-1, "one register higher"))[index % 2]
        for point, data in dice.sample(queries, 12):
            master.write(point.address + shift, data) if writes else master.read(point.address + shift, point.words)
        found += any(each["kind"] == "off-by-one" and advice in each["text"] for each in master.mistakes())
    record_property("rate", f"{found} of {lists}")
    assert found >= 0.9 * lists


@pytest.mark.parametrize("name", DEVICES)
def test_each_query_of_a_whole_shifted_map_is_given_its_target(name, record_property):
    master, polled = Master(name), [point for point in points(name) if point.access != "w"][:450]
    for point in polled:
        master.read(point.address + 1, point.words)
    summary, *each = (mistake["text"] for mistake in master.mistakes())
    text = "\n".join(each)
    found = sum(f"(wire address {point.address}, {point.name})" in text for point in polled)
    record_property("rate", f"{found} of {len(polled)}")
    assert "whole list looks shifted" in summary
    assert "fit one register lower," in summary
    assert found >= 0.9 * len(polled)


@pytest.mark.parametrize("name", DEVICES)
def test_swapped_words_are_found(name, record_property):
    master, found = Master(name), []
    for point, data in valid_writes(name, random.Random(3)):
        if point.words > 1 and point.format.family == "numbers" and not point.bits and swapped(data) != data:
            refusal = master.write(point.address, swapped(data))
            found.append(refusal.mistake == "word-order" if refusal else bool(master.odd))
    record_property("rate", f"{sum(found)} of {len(found)}")
    assert len(found) > 10
    assert sum(found) >= 0.9 * len(found)
    assert {mistake["kind"] for mistake in master.mistakes()} == {"word-order"}
