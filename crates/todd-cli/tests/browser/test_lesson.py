"""Drives the lesson's page in headless Chromium. It needs `todd` and `chromium` on the PATH."""

import shutil
import subprocess

import pytest
from playwright.sync_api import expect, sync_playwright

CONES = ["3 7", "0 1", "1 12", "55 89", "--rays -2,-5 -4,3", "3^60 10^30+57"]
SCREENS = {"desktop": {"width": 1280, "height": 720}, "phone": {"width": 375, "height": 740}}

# What is wrong with the current step: a page wider than the screen, or labels that overlap or leave their figure.
FAULTS = """() => {
  const faults = document.documentElement.scrollWidth > innerWidth ? ["too wide"] : [];
  for (const svg of document.querySelectorAll(".current svg")) {
    const labels = [...svg.querySelectorAll("text[fill]")].map((text) => {
      const box = text.getBBox(), middle = box.y + box.height / 2;
      return { text: text.textContent, left: box.x, right: box.x + box.width, top: middle - 7, bottom: middle + 7 };
    });
    labels.forEach((a, k) => {
      if (a.left < -4 || a.right > 404 || a.top < 0 || a.bottom > 400) faults.push(`${a.text} is cut`);
      for (const b of labels.slice(k + 1)) {
        const apart = a.right - 3 < b.left || b.right - 3 < a.left || a.bottom < b.top || b.bottom < a.top;
        if (!apart) faults.push(`${a.text} covers ${b.text}`);
      }
    });
  }
  return faults;
}"""


@pytest.fixture(scope="module")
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


def test_buttons_and_keys_step_through_it(lesson):
    page = lesson("3 7")
    title = page.locator("h2:visible")
    expect(title).to_have_text("The cone")
    expect(page.locator("#back")).to_be_disabled()
    page.click("#next")
    expect(title).to_have_text("Its Todd series")
    for key, heading in [
        ("ArrowRight", "Euclid's algorithm"),
        ("Home", "The cone"),
        ("ArrowLeft", "The cone"),
        ("End", "Reciprocity"),
        ("PageUp", "Generalized Dedekind sums"),
    ]:
        page.keyboard.press(key)
        expect(title).to_have_text(heading)
    page.click("#back")
    page.reload()
    expect(title).to_have_text("The Dedekind sum")


def test_the_decomposition_and_the_degree_switch(lesson):
    page = lesson("1 12")
    for _ in range(6):
        page.keyboard.press("ArrowRight")
    expect(page.locator("h2:visible")).to_have_text("Subtract cone 2 of 2")
    page.get_by_label("Hirzebruch–Jung", exact=True).check()
    page.keyboard.press("ArrowRight")
    expect(page.locator("h2:visible")).to_have_text("Add cone 1 of 12")
    expect(page.locator("[data-degree]:visible")).to_contain_text("Its part of degree 2")
    page.keyboard.press("4")
    expect(page.locator("[data-degree]:visible")).to_contain_text("Its part of degree 4")
    page.keyboard.press("k")
    expect(page.get_by_label("regular", exact=True)).to_be_checked()


def test_pointing_at_a_cone_highlights_its_term(lesson):
    page = lesson("3 7")
    for _ in range(4):
        page.keyboard.press("ArrowRight")
    box = page.locator("text[fill]:visible", has_text="−σ₂").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator("tr.lit:visible mn").first).to_have_text("2")
    page.locator("path[data-cone=regular-3]:visible").focus()
    expect(page.locator("tr.lit:visible")).to_have_attribute("data-cone", "regular-3")


def test_with_scripts_off_or_in_print_it_is_all_there(lesson):
    page = lesson("3 7", java_script_enabled=False)
    expect(page.locator("h2:visible")).to_have_count(12)
    expect(page.locator("nav")).to_be_hidden()
    page.get_by_label("Hirzebruch–Jung", exact=True).check()
    expect(page.locator("h2:visible", has_text="Subtract")).to_have_count(0)
    page = lesson("3 7")
    page.emulate_media(media="print")
    expect(page.locator("h2:visible")).to_have_count(12)
    expect(page.locator("nav")).to_be_hidden()


@pytest.mark.parametrize("screen", SCREENS)
@pytest.mark.parametrize("kind", ["regular", "hirzebruch-jung"])
@pytest.mark.parametrize("cone", CONES)
def test_nothing_overlaps_or_overflows(lesson, cone, kind, screen):
    page = lesson(f"{cone} --kind {kind} --degree 4", viewport=SCREENS[screen])
    for step in range(int(page.inner_text("#position").split("/")[1])):
        assert page.evaluate(FAULTS) == [], f"step {step + 1}"
        page.keyboard.press("ArrowRight")
