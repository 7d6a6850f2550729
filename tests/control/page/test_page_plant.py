"""The plant's one-line diagram and its events."""

import itertools
import json
import random
import re

import pytest
from playwright.sync_api import expect

from tests.support.daemons import ROOT, needs
from tests.support.masters import Master
from tests.support.page import MARKUP, button, fits_the_window, requests_within, set_hidden

pytestmark = needs("chromium")

# The boxes of all that is drawn, but for the conductors and leads, which are meant to touch things.
BOXES = """() => [...document.querySelectorAll(
    ".drawing :is(.name, .rating, .measured, .device, .alarm, .breaker, .instrument, .apparatus, .load, .bolt)"
)].map(node => [node.textContent, node.getBoundingClientRect()]).filter(([, box]) => box.width)
  .map(([text, box]) => [text, box.left, box.top + 2, box.right, box.bottom - 2])"""


def write_plant(bench, relays, devices=(), **plant):
    values = {"phase_ct_ratio": 100, "oc_50tp_pickup": 10}
    devices = [*({"name": name, "profile": "be1-851", "values": values} for name in relays), *devices]
    port = {"pty": str(bench.port), "devices": [each | {"unit": unit} for unit, each in enumerate(devices, 1)]}
    bench.file.write_text(json.dumps({"ports": [port], "plant": {"utility": {"bus": "grid", "fault_mva": 20}} | plant}))


def write_feeders(bench, relays):
    """Each relay has a feeder from the bus `grid` to a bus with a load of 100 kW."""
    numbers = range(len(relays))
    write_plant(
        bench,
        relays,
        buses={"grid": 480} | {f"bus_{n}": 480 for n in numbers},
        feeders={f"feeder_{n}": {"from": "grid", "to": f"bus_{n}", "relay": relays[n]} for n in numbers},
        loads={f"load_{n}": {"bus": f"bus_{n}", "kw": 100 / len(relays), "power_factor": 1} for n in numbers},
    )


def show(bench, page, *arguments):
    bench.start(*arguments)
    page.goto(f"{bench.url}#/plant")


def part(page, name):
    return page.locator(".drawing > svg > g").filter(has=page.locator(".name").get_by_text(name, exact=True))


def events(page):
    return page.get_by_role("region", name="Events").locator(".event")


def test_clicks_operate_a_breaker_and_place_a_fault(bench, page):
    write_feeders(bench, [MARKUP])
    show(bench, page)
    # 100 kW at 480 V.
    expect(part(page, "feeder_0")).to_contain_text("120 A100 kW")
    button(page, "Breaker feeder_0: closed").click()
    expect(button(page, "Bus bus_0: dead")).to_be_visible()
    expect(button(page, "Bus grid: live")).to_be_visible()
    with Master(bench.port) as master:
        assert master.read(49726, 2) == [0, 0]
    button(page, "Breaker feeder_0: open").click()

    page.get_by_label("Fault type").select_option("bc")
    button(page, "Bus bus_0: live").click()
    expect(button(page, "Bus bus_0: dead, bc fault").locator(".bolt")).to_be_visible()
    expect(button(page, "Breaker feeder_0: open")).to_be_visible()
    expect(events(page)).to_contain_text(["breaker opened", "50TP trip", "50TP pickup", "bc fault on bus_0"])
    expect(page.get_by_role("row", name="50TP trip")).to_contain_text(re.compile(r"\d:\d\d\.\d{3}.*\+\d\.\d{3} s"))
    button(page, "Remove faults").click()
    expect(button(page, "Bus bus_0: dead")).to_be_visible()

    expect(page.locator("img[src=x]")).to_have_count(0)
    page.get_by_role("link", name=f"relay {MARKUP}: 50T trip").locator(".device").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)


@pytest.mark.long
def test_the_shipped_standby_plant_transfers_when_the_utility_is_failed(bench, page):
    shipped = (ROOT / "configs/plant-standby.yaml").read_text()
    bench.file.write_text(re.sub(r"pty: \S+", f"pty: {bench.port}", shipped))
    page.set_viewport_size({"width": 380, "height": 800})
    show(bench, page, "--time-scale", 5)
    button(page, "Breaker genset: open").click()
    expect(page.get_by_role("alert")).to_contain_text("The breaker genset is still open")
    button(page, "Dismiss").click()
    button(page, "Utility: on").click()
    for state in ("Breaker genset: closed", "Breaker mains: open", "Bus pump_bus: live", "Bus main_bus: dead"):
        expect(button(page, state)).to_be_visible()
    assert fits_the_window(page)
    button(page, "Utility: off").click()
    expect(button(page, "Bus main_bus: live")).to_be_visible()


@pytest.mark.long
def test_the_keyboard_finds_and_opens_one_of_200_feeders(bench, page):
    write_feeders(bench, [f"relay-{n}" for n in range(200)])
    show(bench, page)
    expect(page.locator(".drawing .breaker")).to_have_count(200)
    assert page.locator(".drawing").evaluate("node => node.scrollWidth <= node.clientWidth")
    page.keyboard.type("/feeder_19\n")
    expect(button(page, "Breaker feeder_19: closed")).to_be_in_viewport()
    page.keyboard.press("Space")
    expect(button(page, "Breaker feeder_19: open")).to_be_focused()
    page.set_viewport_size({"width": 900, "height": 800})
    page.get_by_label("Zoom").select_option("0.5")
    expect(page.get_by_role("button", name=": dead")).to_have_accessible_name("Bus bus_19: dead")


@pytest.mark.long
@pytest.mark.parametrize(("seed", "width"), [(1, 1400), (2, 900), (3, 380)])
def test_nothing_overlaps_in_a_plant_of_any_shape(bench, page, seed, width):
    chance, buses = random.Random(seed), ["grid", *(f"bus_{n}" for n in range(30))]
    feeders, transformers = {}, {}
    for n, bus in enumerate(buses[1:]):
        ends = dict(zip(chance.sample(["from", "to"], 2), [chance.choice(buses[: n + 1]), bus], strict=True))
        if chance.random() < 0.25:
            transformers[f"transformer_{n}"] = ends | {"kva": 2000}
        else:
            feeders[f"feeder_{n}"] = ends | ({"relay": f"relay-{n}"} if chance.random() < 0.7 else {})
    generators = {f"genset_{n}": {"bus": chance.choice(buses), "kw": 300} for n in range(4)}
    loads = {f"load_{n}": {"bus": chance.choice(buses), "kw": 12.5} for n in range(25)}
    places = ["utility", *buses, *feeders, *transformers, *generators, *loads]
    meters = {f"meter-{n}": chance.choice(places) for n in range(25)}
    bench.write_profile(behaviours={"plant": {"meters": {"volts_ab": "voltage"}}})
    write_plant(
        bench,
        [feeder["relay"] for feeder in feeders.values() if "relay" in feeder],
        [{"name": name, "profile": "dgc-2020" if name in generators else "meter.yaml"} for name in generators | meters],
        buses=dict.fromkeys(buses, 480),
        feeders=feeders,
        transformers=transformers,
        generators=generators,
        loads=loads,
        meters=meters,
    )
    page.set_viewport_size({"width": width, "height": 900})
    show(bench, page)
    expect(page.locator(".drawing .name")).to_have_count(len(places))
    boxes, frame = page.evaluate(BOXES), page.locator(".drawing > svg").bounding_box()
    assert all(frame["x"] <= box[1] and box[3] <= frame["x"] + frame["width"] for box in boxes)
    pairs = itertools.combinations(boxes, 2)
    assert [(a, b) for a, b in pairs if a[1] < b[3] and b[1] < a[3] and a[2] < b[4] and b[2] < a[4]] == []


@pytest.mark.long
def test_the_diagram_follows_a_reload(bench, page):
    write_feeders(bench, ["first"])
    show(bench, page)
    button(page, "Bus bus_0: live").click()
    expect(events(page)).to_contain_text(["abc fault on bus_0"])
    write_feeders(bench, ["first", "second"])
    assert bench.daemon.reload()
    button(page, "Breaker feeder_1: closed").click()
    expect(events(page)).to_contain_text(["bus_1 dead"])
    expect(events(page).filter(has_text="abc fault")).to_have_count(0)
    bench.write_devices({"meter": "meter.yaml"})
    assert bench.daemon.reload()
    expect(page.get_by_text("This bench has no plant.")).to_be_visible()
    expect(page.get_by_role("link", name="Plant", exact=True)).to_be_hidden()


@pytest.mark.long
def test_the_plant_is_asked_for_only_while_it_is_shown(bench, page):
    page.clock.install()
    write_feeders(bench, ["first"])
    show(bench, page)
    expect(button(page, "Bus grid: live")).to_be_visible()
    page.get_by_role("link", name="Bench").click()
    expect(page.get_by_role("region", name="Ports")).to_be_visible()
    with page.expect_request("**/status*"):
        assert not [url for url in requests_within(page, 4000) if "plant" in url]
    with page.expect_response("**/plant/events*"):
        page.get_by_role("link", name="Plant", exact=True).click()
    set_hidden(page, True)
    assert requests_within(page, 4000) == []
