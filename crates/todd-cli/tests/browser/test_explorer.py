"""The pages for exploring: really dragged, swiped, typed into and answered, and compared with the program."""

import json
import math
import random
import subprocess

import pytest
from playwright.sync_api import expect

PHONE = {"viewport": {"width": 375, "height": 740}, "has_touch": True, "is_mobile": True}

# Where a point lies on the screen. Its coordinates are texts.
PLACE = """(point) => {
  const exact = point.map(Fraction.parse);
  const pixel = view.at(byId("terms") ? exact.map((n) => n.top) : exact);
  const at = new DOMPoint(...pixel).matrixTransform(view.svg.getScreenCTM());
  return [at.x, at.y];
}"""

# The coefficients of a polynomial in MathML.
COEFFICIENTS = """(cell) => {
  const copy = cell.cloneNode(true);
  for (const power of copy.querySelectorAll("msup")) power.replaceWith("x");
  for (const part of copy.querySelectorAll("mfrac")) {
    part.replaceWith([...part.children].map((child) => child.textContent).join("/"));
  }
  const terms = copy.textContent.replaceAll("−", "-").match(/[-+]?[^-+]+/g);
  return terms.map((term) => term.replace(/[^-\\d/]/g, "").replace(/^-?$/, "$&1"));
}"""


def todd(*words):
    run = subprocess.run(["todd", *map(str, words), "--format", "json"], check=True, capture_output=True)
    return json.loads(run.stdout)


def place(page, *point):
    return page.evaluate(PLACE, list(map(str, point)))


def swipe(page, places):
    screen = page.context.new_cdp_session(page)
    for k, (x, y) in enumerate(places):
        kind = "touchMove" if k else "touchStart"
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def answer(page, question, text, reply):
    page.fill(f"#{question} input", text)
    page.press(f"#{question} input", "Enter")
    expect(page.locator(f"#{question} .reply")).to_contain_text(reply)


def assert_shows(page, u, v):
    for name, entry in zip(["ux", "uy", "vx", "vy"], [*u, *v], strict=True):
        expect(page.locator(f"#{name}")).to_have_value(str(entry))
    parts = todd("series", "--rays", *(f"{x},{y}" for x, y in (u, v)))["parts"]
    expected = [[term["coefficient"] for term in part["terms"]] for part in parts]
    assert [row.get_attribute("data-coefficients").split(",") for row in page.locator("#series tr").all()] == expected
    if max(map(abs, [*u, *v])) < 100:
        assert page.locator("#terms td").last.evaluate(COEFFICIENTS) == [c for c in expected[2] if c != "0"]


def test_both_rays_are_dragged(lesson):
    page = lesson("--explore")
    assert_shows(page, (1, 0), (3, 7))
    page.mouse.move(*place(page, 3, 7))
    page.mouse.down()
    for tip in [(5, 6), (-2, 5), (0, 1)]:
        page.mouse.move(*place(page, *tip), steps=3)
        assert_shows(page, (1, 0), tip)
    page.mouse.up()
    page.mouse.move(*place(page, 1, 0))
    page.mouse.down()
    page.mouse.move(*place(page, -2, 3), steps=3)
    page.mouse.up()
    page.reload()
    assert_shows(page, (-2, 3), (0, 1))


@pytest.mark.parametrize("kind", ["regular", "hirzebruch-jung"])
def test_random_cones_have_the_series_of_the_program(lesson, kind):
    page, generator = lesson(f"--explore --kind {kind}"), random.Random(1)
    for size in [5] * 12 + [10**3] * 6 + [10**30] * 3:
        u, v = ([generator.randint(-size, size) for _ in range(2)] for _ in range(2))
        if math.gcd(*u) == math.gcd(*v) == 1 and u[0] * v[1] != u[1] * v[0]:
            for name, entry in zip(["ux", "uy", "vx", "vy"], [*u, *v], strict=True):
                page.fill(f"#{name}", str(entry))
            assert_shows(page, u, v)


def test_typing_and_keys(lesson):
    page = lesson("5 17 --explore --kind hirzebruch-jung")
    expect(page.locator("#sum")).to_have_attribute("data-value", "1/17")
    expect(page.locator("#fractions")).to_contain_text("17/5 = [3, 2, 2]")
    expect(page.locator("#fractions")).to_contain_text("17/12 = [[2, 2, 4, 2]]")
    page.fill("#vx", "21")
    page.fill("#vy", "34")
    page.get_by_label("The tip of the ray v").press("ArrowRight")
    assert_shows(page, (1, 0), (23, 34))
    assert "v=23,34" in page.url
    page.goto(page.url.split("#")[0] + "#p=55&q=89")
    assert_shows(page, (1, 0), (55, 89))


@pytest.mark.parametrize(
    ("x", "y", "cause"), [("4", "6", "common factor"), ("1.5", "2", "integers"), ("3", "0", "one line")]
)
def test_vectors_that_are_no_rays_are_explained(lesson, x, y, cause):
    page = lesson("--explore")
    page.fill("#vy", y)
    page.fill("#vx", x)
    expect(page.locator("#notice")).to_contain_text(cause)


def test_the_signed_count_of_a_point_follows_the_pieces(lesson):
    page = lesson("5 17 --explore", reduced_motion="reduce")
    page.mouse.click(*place(page, 2, 7))
    counts = []
    for _ in range(4):
        page.click("#next")
        expect(page.locator("#lattice")).to_have_attribute("data-moving", "false")
        counts.append(page.inner_text("#probe b"))
    assert counts == ["1", "0", "0", "0"]
    expect(page.locator("#lattice .subtracted")).to_have_count(2)
    is_right = (
        "view.points().every((at) => signedCount(pieces(), at) === BigInt(at[1] >= 0n && 17n * at[0] > 5n * at[1]))"
    )
    assert page.evaluate(is_right)


def test_opening_a_piece_is_animated_and_makes_it_the_quadrant(lesson):
    page = lesson("5 17 --explore")
    page.click("#next")
    page.click("#next")
    expect(page.locator("#lattice")).to_have_attribute("data-moving", "true")
    expect(page.locator("#lattice")).to_have_attribute("data-moving", "false")
    assert page.evaluate("[view.plane([1n, 3n]), view.plane([0n, 1n])]") == [[1, 0], [0, 1]]


def test_zooming_and_panning_keep_the_cone(lesson):
    page = lesson("--explore")
    before = place(page, 1, 2)
    page.mouse.move(*before)
    page.mouse.down()
    page.mouse.move(before[0] + 60, before[1], steps=3)
    page.mouse.up()
    assert place(page, 1, 2)[0] == pytest.approx(before[0] + 60, abs=2)
    page.click("#zoom-in")
    page.click("#fit")
    assert place(page, 1, 2) == pytest.approx(before)
    assert_shows(page, (1, 0), (3, 7))


def test_on_a_phone_a_ring_drags_and_the_lattice_scrolls(lesson):
    page = lesson("--explore", **PHONE)
    swipe(page, [place(page, *tip) for tip in [(3, 7), (4, 6), (4, 5)]])
    assert_shows(page, (1, 0), (4, 5))
    page.get_by_label("exercises").check()
    page.fill("#value input", "half done")
    page.evaluate("scrollTo(0, 0)")
    x, y = place(page, 0, 3)
    swipe(page, [(x, y - 15 * k) for k in range(8)])
    page.wait_for_function("() => scrollY > 0")
    expect(page.locator("#vx")).to_have_value("4")
    expect(page.locator("#value input")).to_have_value("half done")
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_exercises_give_hints_and_accept_the_answer(lesson):
    page = lesson("5 17 --explore")
    page.get_by_label("exercises").check()
    expect(page.locator("#series")).to_be_hidden()
    for question, wrong, hint, right in [
        ("ray", "3, 1", "x comes first", "(1,3)"),
        ("ray", "1 4", "Multiply", "2 7"),
        ("signs", "+-+", "one cone more", "+ - + -"),
        ("chain", "2,2,3", "first 2 entries", "[2, 2, 4, 2]"),
        ("value", "-1/17", "sign", "s=1/17"),
        ("predict", "0", "shear", "2/34"),
        ("predict", "1/17", "sign", "s(12,17) = -1/17"),
        ("find", "2 5", "[[2, 3]]", "(3, 5)"),
    ]:
        answer(page, question, wrong, hint)
        answer(page, question, right, "Right")
    answer(page, "subdivide", "0 1", "not inside")
    for ray in ["1 1", "1 2", "1 3", "3 10"]:
        answer(page, "subdivide", ray, "Added")
    expect(page.locator("#subdivide .ask")).to_contain_text("No subdivision has fewer")


def test_no_work_is_lost(lesson):
    page = lesson("5 17 --explore")
    page.get_by_label("exercises").check()
    answer(page, "value", "1/17", "Right")
    page.mouse.click(*place(page, 1, 3))
    expect(page.locator("#ray .reply")).to_contain_text("Right")
    page.click("#another")
    page.fill("#vx", "5")
    page.fill("#vy", "17")
    page.reload()
    for question in ["value", "ray"]:
        expect(page.locator(f"#{question} .reply")).to_contain_text("Right")


def assert_counts(page):
    expect(page.locator("#count")).to_have_text(
        todd("count", "--vertices", *page.input_value("#vertices").split())["value"]
    )
    assert [cell.text_content() for cell in page.locator(".total td").all()[2:4]] == ["0", "0"]


def test_the_corners_of_a_polygon_add_up_to_its_count(lesson):
    page, generator = lesson("--vertices 0,0 7,0 2,5 --explore"), random.Random(2)
    expect(page.locator("#count")).to_have_text("25")
    page.get_by_label("1/2").check()
    page.mouse.move(*place(page, 2, 5))
    page.mouse.down()
    page.mouse.move(*place(page, "7/2", "9/2"), steps=3)
    page.mouse.up()
    expect(page.locator("#vertices")).to_have_value("0,0 7,0 7/2,9/2")
    assert_counts(page)
    for size in [20] * 8 + [10**15] * 2:
        entries = [f"{generator.randint(-size, size)}/{generator.randint(1, 5)}" for _ in range(10)]
        page.fill("#vertices", " ".join(f"{x},{y}" for x, y in zip(entries[::2], entries[1::2], strict=True)))
        assert_counts(page)
