import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from tests.support.page import PageBench


@pytest.fixture(scope="module")
def browser():
    """Not for the session, as Playwright keeps an event loop running that other tests would meet."""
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


@pytest.fixture
def bench(daemon, runtime_dir, page):
    return PageBench(daemon, runtime_dir, page)
