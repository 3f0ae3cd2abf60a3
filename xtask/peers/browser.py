"""Headless Chromium, for the tests of pages."""

import shutil
from collections.abc import Iterator

import pytest
from playwright.sync_api import Browser, Page, sync_playwright

NAMES = ["chromium", "chromium-browser", "google-chrome"]


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    """The Chromium that is on the PATH."""
    program = next(filter(None, map(shutil.which, NAMES)), None)
    assert program, "these tests need chromium on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """A page without a network. A test fails if the page loads anything, or reports an error."""
    faults: list[str] = []
    loaded: list[str] = []
    tab = browser.new_page(offline=True, viewport={"width": 1200, "height": 900})
    tab.on("pageerror", lambda error: faults.append(f"error: {error}"))
    tab.on("dialog", lambda dialog: faults.append(f"dialog: {dialog.message}"))
    tab.on("console", lambda line: faults.append(line.text) if line.type == "error" else None)
    tab.on("request", lambda it: None if it.is_navigation_request() else loaded.append(it.url))
    yield tab
    tab.close()
    assert not faults
    assert not [url for url in loaded if not url.startswith(("data:", "blob:"))]
