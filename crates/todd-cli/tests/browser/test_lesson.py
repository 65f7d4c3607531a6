"""The lessons as slides."""

import pytest
from playwright.sync_api import expect

CONES = ["3 7", "0 1", "1 12", "55 89", "--rays -2,-5 -4,3", "3^60 10^30+57"]
LESSONS = [f"{cone} --kind {kind} --degree 4" for cone in CONES for kind in ["regular", "hirzebruch-jung"]]
LESSONS += ["--vertices 0,0 7,0 2,5", "--vertices -3,1 0,-2 5,-1 6,3 1,6 -2,5", "--vertices 0,0 10^20,1 3,10^19"]
LESSONS += ["--vertices 1/2,0 7,1/3 2,11/2", "--rays 1,0,0 0,1,0 2,5,13", "--rays 1,0,0 0,1,0 1234,5679,100003"]
SCREENS = {"desktop": {"width": 1280, "height": 720}, "phone": {"width": 375, "height": 740}}

# What is wrong with the current step: a page wider than the screen, or labels that overlap or leave their figure.
FAULTS = """() => {
  const faults = document.documentElement.scrollWidth > innerWidth ? ["too wide"] : [];
  const first = document.querySelector(".current .words > :not([data-degree])");
  if (first && first.getBoundingClientRect().top > innerHeight / 2) faults.push("the text begins too low");
  for (const table of document.querySelectorAll(".current .table")) {
    const isPick = table.textContent.includes("the area");
    if (isPick && table.scrollWidth > table.clientWidth) faults.push("Pick's table is cut");
  }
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


def test_buttons_and_keys_step_through_it(lesson):
    page = lesson("3 7")
    title = page.locator("h2:visible")
    expect(title).to_have_text("The cone")
    expect(page.locator("#back")).to_be_disabled()
    page.click("#next")
    expect(title).to_have_text("A sum over lattice points")
    for key, heading in [
        ("ArrowRight", "Its Todd series"),
        ("ArrowRight", "Two ways to cut"),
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
    for _ in range(7):
        page.keyboard.press("ArrowRight")
    expect(page.locator("h2:visible")).to_have_text("Subtract cone 2 of 2")
    page.get_by_label("Hirzebruch–Jung", exact=True).check()
    expect(page.locator("h2:visible")).to_have_text("The Hirzebruch–Jung fraction")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(page.locator("h2:visible")).to_have_text("Add cone 1 of 12")
    expect(page.locator("[data-degree]:visible")).to_contain_text("Its part of degree 2")
    page.keyboard.press("4")
    expect(page.locator("[data-degree]:visible")).to_contain_text("Its part of degree 4")
    page.keyboard.press("k")
    expect(page.get_by_label("regular", exact=True)).to_be_checked()


def test_pointing_at_a_cone_highlights_its_term(lesson):
    page = lesson("3 7")
    for _ in range(5):
        page.keyboard.press("ArrowRight")
    box = page.locator("text[fill]:visible", has_text="−σ₂").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator("tr.lit:visible mn").first).to_have_text("2")
    page.locator("path[data-cone=regular-3]:visible").focus()
    expect(page.locator("tr.lit:visible")).to_have_attribute("data-cone", "regular-3")


def test_with_scripts_off_or_in_print_it_is_all_there(lesson):
    page = lesson("3 7", java_script_enabled=False)
    expect(page.locator("h2:visible")).to_have_count(13)
    expect(page.locator("nav")).to_be_hidden()
    page.get_by_label("Hirzebruch–Jung", exact=True).check()
    expect(page.locator("h2:visible", has_text="Subtract")).to_have_count(0)
    page = lesson("3 7")
    page.emulate_media(media="print")
    expect(page.locator("h2:visible")).to_have_count(13)
    expect(page.locator("nav")).to_be_hidden()


@pytest.mark.parametrize("screen", SCREENS)
@pytest.mark.parametrize("arguments", LESSONS)
def test_nothing_overlaps_or_overflows(lesson, arguments, screen):
    page = lesson(arguments, viewport=SCREENS[screen])
    for step in range(int(page.inner_text("#position").split("/")[1])):
        assert page.evaluate(FAULTS) == [], f"step {step + 1}"
        page.keyboard.press("ArrowRight")
