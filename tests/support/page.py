"""A daemon with its page open in a browser, and ways to find things on the page."""

import json

from playwright.sync_api import expect

expect.set_options(timeout=20_000)

METER = {
    "voltage": {"register": 40001, "type": "float", "access": "r", "unit": "V", "default": 230.5},
    "pickup": {"register": 40003, "type": "uint16", "scale": 0.1, "unit": "A", "range": [0.5, 99.9], "default": 8},
    "wiring": {"register": 40004, "type": "uint16", "values": {0: "star", 1: "delta"}, "unconfirmed": "a guess"},
    "status": {"register": 40005, "type": "bits16", "bits": {0: "overload", 1: "phase_loss"}},
    "tag": {"register": 40006, "type": "string(24)", "default": "FEEDER"},
}
MARKUP = "<img src=x onerror=a()>"


class PageBench:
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
        self.url = self.daemon.page_url

    def open(self, route, profiles=None, *arguments):
        self.write_devices(profiles or {"meter": "meter.yaml"})
        self.start(*arguments)
        self._page.goto(f"{self.url}#/{route}")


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


def set_hidden(page, hidden):
    """A headless tab is never hidden, so the page is told that it is."""
    script = """hidden => {
        Object.defineProperty(document, "hidden", {value: hidden, configurable: true});
        document.dispatchEvent(new Event("visibilitychange"));
    }"""
    page.evaluate(script, hidden)


def requests_within(page, ms):
    """What the page asks for while its installed clock runs on."""
    page.evaluate("() => { const real = fetch; window.asked = []; fetch = (...a) => (asked.push(a[0]), real(...a)); }")
    page.clock.run_for(ms)
    return page.evaluate("asked")


def fits_the_window(page):
    return page.locator("html").evaluate("root => root.scrollWidth <= root.clientWidth")
