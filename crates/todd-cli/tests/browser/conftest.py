"""Headless Chromium on the pages of `todd explain`. Both must be on the PATH."""

import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    assert program, "Chromium is not on the PATH"
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)


@pytest.fixture
def lesson(browser, tmp_path):
    """Opens a lesson, and afterwards asserts that it logged nothing and asked for nothing but itself."""
    path, events, pages = tmp_path / "lesson.html", [], []

    def open_lesson(arguments, **options):
        subprocess.run(["todd", "explain", *arguments.split(), "--html", path], check=True)
        assert path.stat().st_size < 2_000_000
        page = browser.new_page(**options)
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda error: events.append(error.message))
        page.on("request", lambda request: events.append(request.url))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    yield open_lesson
    for page in pages:
        page.close()
    assert set(events) == {path.as_uri()}
