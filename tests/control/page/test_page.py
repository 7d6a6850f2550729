"""The page in Chromium, against a real daemon and a real master."""

import json
import re
import shutil
import struct
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.daemons import needs, wait_for
from tests.support.masters import Master, refusal

pytestmark = needs("chromium")
expect.set_options(timeout=20_000)

METER = {
    "voltage": {"register": 40001, "type": "float", "access": "r", "unit": "V", "default": 230.5},
    "pickup": {"register": 40003, "type": "uint16", "scale": 0.1, "unit": "A", "range": [0.5, 99.9], "default": 8},
    "wiring": {"register": 40004, "type": "uint16", "values": {0: "star", 1: "delta"}, "unconfirmed": "a guess"},
    "status": {"register": 40005, "type": "bits16", "bits": {0: "overload", 1: "phase_loss"}},
    "tag": {"register": 40006, "type": "string(24)", "default": "FEEDER"},
}
MARKUP = "<img src=x onerror=a()>"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)


@pytest.fixture
def page(browser):
    """Fails the test on a script error, a breach of the content policy, or a request to anywhere else."""
    page, problems = browser.new_page(viewport={"width": 1400, "height": 1100}), []
    page.on("pageerror", lambda error: problems.append(error.stack))
    page.on("console", lambda message: "Content Security Policy" in message.text and problems.append(message.text))
    page.on("request", lambda request: urlsplit(request.url).hostname == "127.0.0.1" or problems.append(request.url))
    yield page
    page.close()
    assert not problems


class Bench:
    """A daemon with one virtual port. `meter.yaml` is a profile with no front panel of its own."""

    def __init__(self, daemon, folder, page):
        self._daemon, self._folder, self._page = daemon, folder, page
        self.port, self.file = folder / "port", folder / "bench.yaml"
        self.write_profile()

    def write_profile(self, points=METER, **keys):
        (self._folder / "meter.yaml").write_text(json.dumps({"name": "meter", "points": points, **keys}, indent=1))

    def write_devices(self, profiles):
        devices = [{"name": name, "profile": profiles[name], "unit": unit} for unit, name in enumerate(profiles, 1)]
        self.file.write_text(json.dumps({"ports": [{"pty": str(self.port), "devices": devices}]}))

    def start(self, *arguments, http=0):
        self.daemon = self._daemon(self.file, "--http", http, *arguments)
        self.url = re.search(r"Page: (\S+)", self.daemon.output)[1]

    def open(self, route, profiles=None, *arguments):
        self.write_devices(profiles or {"meter": "meter.yaml"})
        self.start(*arguments)
        self._page.goto(f"{self.url}#/{route}")


@pytest.fixture
def bench(daemon, runtime_dir, page):
    return Bench(daemon, runtime_dir, page)


def cell(page, point, column):
    return page.locator(f'[data-point="{point}"] .col-{column}')


def value(page, point):
    return cell(page, point, "value").locator(".value")


def edit(page, point, text):
    value(page, point).click()
    page.get_by_label(f"New value of {point}").fill(text)
    page.keyboard.press("Enter")


def search(page, words):
    page.get_by_label("Search the points").fill(words)
    expect(page.get_by_role("grid")).to_have_attribute("aria-busy", "false")


def reading(page, caption):
    return page.locator(".reading").filter(has=page.get_by_text(caption, exact=True)).locator(".figure")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def listen(page):
    expect(page.get_by_text("Listening", exact=True)).to_be_visible()


def is_stream(request):
    return "/api/v1/traffic" in request.url


def test_a_value_written_over_modbus_shows_on_the_page(bench, page):
    bench.open("device/meter")
    row = page.locator('[data-point="pickup"]').get_by_role("gridcell")
    expect(row).to_have_text(
        ["40003", "2", "pickup", re.compile("^8.0 A"), "0050", "0.5 to 99.9 A", *"\u2013\u2013", ""]
    )
    with Master(bench.port) as master:
        master.write(40003, [125])
        master.read(40001, 2)
    expect(value(page, "pickup")).to_have_text("12.5 A")
    expect(cell(page, "pickup", "words")).to_have_text("007D")
    expect(cell(page, "pickup", "written")).to_have_text(re.compile("now|ago"))
    expect(cell(page, "voltage", "read")).to_have_text(re.compile("now|ago"))
    expect(cell(page, "pickup", "read")).not_to_have_text(re.compile("now|ago"))
    expect(reading(page, "Pickup")).to_have_text("12.5 A")


def test_a_value_edited_on_the_page_is_read_over_modbus(bench, page, cli):
    bench.open("device/meter")
    with Master(bench.port) as master:
        edit(page, "pickup", "500")
        error = page.locator(".editor").get_by_role("alert")
        expect(error).to_contain_text("out of range")
        assert error.inner_text() in cli("set", "meter", "pickup", "500").stderr
        assert master.read(40003) == [80]
        page.keyboard.press("Escape")

        edit(page, "pickup", "42.5")
        expect(value(page, "pickup")).to_have_text("42.5 A")
        assert master.read(40003) == [425]

        cell(page, "wiring", "name").get_by_text("unconfirmed").click()
        selected = page.get_by_role("group", name="Selected point")
        expect(selected).to_contain_text("a guess")
        button(selected, "delta").click()
        expect(value(page, "wiring")).to_have_text("delta")
        cell(page, "status", "register").click()
        button(selected, "phase_loss").click()
        expect(page.get_by_role("button", name="lit Phase loss")).to_be_visible()
        assert master.read(40004, 2) == [1, 2]


def test_the_keyboard_does_it_all_and_updates_leave_typing_alone(bench, page):
    bench.open("device/meter")
    expect(value(page, "pickup")).to_be_visible()
    page.keyboard.type("/4000")
    grid = page.get_by_role("grid")
    expect(grid).to_have_attribute("aria-busy", "false")
    for key in ("Enter", "ArrowDown", "t", "Enter", "3"):
        page.keyboard.press(key)
    expect(page.get_by_role("img", name="Trend of pickup")).to_be_visible()
    with Master(bench.port) as master:
        master.write(40003, [125])
        expect(cell(page, "pickup", "words")).to_have_text("007D")
        page.keyboard.type("7\n")
        expect(value(page, "pickup")).to_have_text("37.0 A")
        assert master.read(40003) == [370]
    expect(grid).to_be_focused()


def test_a_relay_is_worked_from_its_front_panel(bench, page):
    bench.open("device/feeder", {"feeder": "be1-851"})
    current = page.get_by_role("textbox", name="IA", exact=True)
    with Master(bench.port) as master:
        current.fill("12")
        page.get_by_role("textbox", name="IB", exact=True).fill("77")
        page.keyboard.press("Enter")
        expect(reading(page, "IB")).to_have_text("77.00 A")
        expect(current).to_have_value("12")
        current.press("Enter")
        expect(reading(page, "IA")).to_have_text("12.00 A")
        assert struct.unpack("<f", struct.pack("<2H", *master.read(49726, 2))) == (12,)

        page.get_by_role("textbox", name="51P time dial").fill("99")
        page.keyboard.press("Enter")
        expect(page.get_by_role("alert")).to_contain_text("out of range")

        expect(button(page, "lit Closed")).to_be_visible()
        button(page, "Trip").click()
        expect(button(page, "lit Open")).to_be_visible()
        expect(button(page, "dark Closed")).to_be_visible()
        assert master.read(49726, 2) == [0, 0]


def test_holds_and_signals_are_marked_trended_and_released(bench, page):
    bench.open("device/exciter", {"exciter": "decs-250"})
    search(page, "field_voltage")
    edit(page, "field_voltage", "77")
    marked = cell(page, "field_voltage", "value")
    expect(marked.get_by_text("held")).to_be_visible()
    button(marked, "Release").click()
    expect(marked.get_by_text("held")).to_be_hidden()
    expect(value(page, "field_voltage")).not_to_have_text("77.0 V")

    # This one is not on the front panel.
    search(page, "gen_apparent_power")
    button(page, "Trend of gen_apparent_power").click()
    chart = page.get_by_role("img", name="Trend of gen_apparent_power")
    expect(page.locator(".trend-value")).to_contain_text("kVA")
    edit(page, "gen_apparent_power", "steps values=2000,2000 repeat=true")
    expect(cell(page, "gen_apparent_power", "value").get_by_text("steps")).to_be_visible()
    expect(chart.get_by_text("2000", exact=True)).to_be_visible()
    expect(chart.locator("path")).to_have_attribute("d", re.compile("^M.*L"))
    button(page, "Release all").click()
    expect(cell(page, "gen_apparent_power", "value").get_by_text("steps")).to_be_hidden()


def test_only_the_rows_in_view_of_ten_thousand_points_are_fetched(bench, page):
    bench.write_profile({f"p{n}": {"register": 400001 + n, "type": "uint16", "default": n} for n in range(10_000)})
    queries = []
    page.on("request", lambda request: queries.append(parse_qs(urlsplit(request.url).query)))
    bench.open("device/meter")
    expect(page.get_by_text("10,000 points")).to_be_visible()
    value(page, "p1").click()
    page.keyboard.type("55")
    page.get_by_role("grid").press("End")
    expect(value(page, "p9999")).to_be_in_viewport()
    expect(value(page, "p9999")).to_have_text("9999")
    expect(page.get_by_label("New value of p1")).to_have_value("55")
    assert page.get_by_role("row").count() < 50

    search(page, "p5432")
    expect(page.locator("[data-point]")).to_have_count(1)
    expect(value(page, "p5432")).to_be_in_viewport()
    assert max(int(query["limit"][0]) for query in queries if "limit" in query) < 50


def test_a_full_bus_at_a_glance(bench, page):
    bench.open("", {f"meter-{unit}": "meter.yaml" for unit in range(1, 248)})
    expect(page.locator(".units a")).to_have_count(247)
    with Master(bench.port, unit=200) as master:
        assert refusal(master.read, 49000) == 2
        master.client.read_coils(0, device_id=248, no_response_expected=True)
        expect(page.get_by_role("region", name="Ports")).to_contain_text("dropped other-unit")
        polled = page.locator(".units a[data-polled] span")
        wait_for(lambda: master.read(40003) and polled.all_text_contents() == ["meter-200"])
    expect(page.locator("tr", has_text="meter-200")).to_contain_text("02 \u00d7 1")

    page.get_by_label("Find a device").fill("meter-200")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("meter-200")


def test_traffic_is_decoded_filtered_and_paused(bench, page):
    bench.open("traffic")
    rows = page.locator(".exchange")
    listen(page)
    with Master(bench.port) as master:
        master.read(40001, 3)
        assert refusal(master.write, 40003, [5000]) == 3
        expect(rows).to_have_text([re.compile("write 40003.*refused.*pickup"), re.compile("voltage 230.5 V")])
        page.get_by_label("Problems only").check()
        expect(rows).to_have_text([re.compile("refused")])
        page.get_by_label("Problems only").uncheck()
        page.get_by_label("Filter the traffic").fill("VOLTAGE")
        expect(rows).to_have_text([re.compile("answered")])
        page.get_by_label("Filter the traffic").clear()

        with page.expect_event("requestfailed", is_stream):
            button(page, "Pause").click()
        master.read(40004)
        button(page, "Resume").click()
        listen(page)
        master.read(40005)
        expect(rows).to_have_text([re.compile(query) for query in ("read 40005", "write 40003", "read 40001")])
        expect(page.locator(".gap")).to_have_count(1)

        rows.last.click()
        expect(rows.last).to_contain_text("03 00 00 00 03")
        expect(button(page, "Resume")).to_be_visible()


def test_a_flood_is_bounded_and_does_not_wash_away_a_refusal(bench, page):
    bench.file.write_text("ports: [{tcp: 0, devices: [{profile: meter.yaml, unit: 1}]}]")
    bench.start()
    page.goto(f"{bench.url}#/traffic")
    listen(page)
    with Master(("127.0.0.1", int(re.search(r":(\d+)  Modbus TCP", bench.daemon.output)[1]))) as master:
        assert refusal(master.read, 49000) == 2
        for _ in range(1100):
            master.read(40003)
        master.read(40004)
    expect(page.locator(".exchange").first).to_contain_text("read 40004")
    expect(page.locator(".exchange")).to_have_count(200)
    page.get_by_label("Problems only").check()
    expect(page.locator(".exchange")).to_have_text([re.compile("49000")])


def test_a_hidden_tab_asks_for_nothing(bench, page):
    page.clock.install()
    bench.open("device/meter/traffic")
    listen(page)
    # A headless tab is never hidden, so the page is told that it is.
    hide = """hidden => {
        Object.defineProperty(document, "hidden", {value: hidden, configurable: true});
        document.dispatchEvent(new Event("visibilitychange"));
    }"""
    with page.expect_event("requestfailed", is_stream):
        page.evaluate(hide, True)
    page.evaluate("() => { const real = fetch; window.asked = 0; fetch = (...all) => (asked++, real(...all)); }")
    page.clock.run_for(4000)
    assert page.evaluate("asked") == 0
    page.evaluate(hide, False)
    listen(page)
    assert page.evaluate("asked") > 0


def test_the_review_names_the_masters_mistakes(bench, page):
    bench.open("review")
    with Master(bench.port) as master:
        master.read(40002, 2)
        master.read(40002, 2)
        assert refusal(master.read, 49000) == 2
    review = page.get_by_role("region", name=str(bench.port))
    for finding in ("Line load on a real wire", "read 40002-40003", "likely off-by-one", "exception 02"):
        expect(review).to_contain_text(finding)
    button(page, "Start a new review").click()
    expect(review.get_by_text("No query has been granted.")).to_be_visible()


def test_faults_are_added_and_cleared(bench, page):
    bench.open("faults", {"first": "meter.yaml", "second": "meter.yaml"})
    form, in_force = page.locator(".fault-form"), page.get_by_role("region", name="Faults in force")
    form.get_by_label("Device").select_option("second")
    form.get_by_label("Kind").select_option("exception")
    button(form, "Add fault").click()
    expect(form.get_by_role("alert")).to_contain_text("needs its `code`")
    form.get_by_label("Exception code").fill("6")
    form.get_by_label("Only registers").fill("40003")
    form.get_by_label("Carry out writes").check()
    button(form, "Add fault").click()
    expect(in_force).to_contain_text("code 6, registers 40003")
    with Master(bench.port, unit=2) as master:
        assert (refusal(master.write, 40003, [90]), refusal(master.read, 40004)) == (6, None)
        in_force.get_by_role("button", name="Clear fault").click()
        expect(in_force.get_by_text("No fault is in force.")).to_be_visible()
        assert master.read(40003) == [90]


def test_text_from_profiles_and_from_the_wire_stays_text(bench, page):
    panel = {"readings": [{"point": "tag", "label": MARKUP}], "buttons": [{"label": MARKUP, "set": {"pickup": 1}}]}
    bench.write_profile(METER | {"voltage": METER["voltage"] | {"note": MARKUP}}, title=MARKUP, panel=panel)
    bench.open("", {MARKUP: "meter.yaml"})
    images = page.locator("img[src=x]")
    page.get_by_role("region", name="Devices").get_by_role("link", name=MARKUP).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    expect(page.get_by_role("group", name="Selected point")).to_contain_text(MARKUP)
    expect(images).to_have_count(0)
    page.get_by_role("navigation", name="Device", exact=True).get_by_text("Traffic").click()
    listen(page)
    with Master(bench.port) as master:
        master.write(40006, struct.unpack(">12H", MARKUP.encode().ljust(24, b"\0")))
    expect(page.locator(".exchange .pair")).to_have_text(f"tag {MARKUP}")
    expect(page.locator(".reading .figure")).to_have_text(MARKUP)
    expect(images).to_have_count(0)


def test_the_page_says_when_the_daemon_is_lost_and_reconnects(bench, page):
    bench.open("device/meter/traffic")
    notice = page.get_by_text("The daemon does not answer.")
    listen(page)
    expect(notice).to_be_hidden()
    bench.daemon.stop()
    expect(notice).to_be_visible()
    bench.start(http=urlsplit(bench.url).port)
    expect(notice).to_be_hidden()
    listen(page)
    with Master(bench.port) as master:
        master.write(40003, [125])
    expect(page.locator(".exchange")).to_contain_text("pickup 12.5 A")
    expect(reading(page, "Pickup")).to_have_text("12.5 A")


def test_the_page_follows_a_reload_that_swaps_devices(bench, page):
    bench.open("device/meter")
    expect(value(page, "pickup")).to_be_visible()
    bench.write_devices({"other": "meter.yaml"})
    assert bench.daemon.reload()
    expect(page.get_by_text("This device is not on the bench.")).to_be_visible()
    expect(page.locator("#devices .name")).to_have_text(["other"])
    bench.write_devices({"meter": "xbl-c41a"})
    assert bench.daemon.reload()
    expect(reading(page, "40001")).to_have_text("0")
    expect(value(page, "40001")).to_be_visible()


def test_the_page_asks_for_the_token(bench, page):
    bench.open("device/meter/traffic", None, "--http-token", "s\u00e9same \u2713")
    page.get_by_label("Token", exact=True).fill("guess")
    page.keyboard.press("Enter")
    expect(page.get_by_text("That is not the token.")).to_be_visible()
    expect(page.locator("#devices a")).to_have_count(0)
    page.get_by_label("Token", exact=True).fill("s\u00e9same \u2713")
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_be_hidden()
    page.reload()
    listen(page)


def test_themes_and_a_narrow_window(bench, page):
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 380, "height": 800})
    bench.open("device/meter")
    root = page.locator("html")
    expect(root).to_have_css("color-scheme", "dark")
    page.get_by_label("Theme").select_option("light")
    page.reload()
    expect(value(page, "pickup")).to_be_visible()
    expect(root).to_have_css("color-scheme", "light")
    for route in ("device/meter", "device/meter/faults", "", "traffic", "review"):
        page.goto(f"{bench.url}#/{route}")
        page.reload()
        expect(page.locator("main .card").first).to_be_visible()
        assert root.evaluate("root => root.scrollWidth <= root.clientWidth"), route
