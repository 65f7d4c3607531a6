"""The page for exploring: really dragged, typed into and answered, and compared with the program."""

import json
import subprocess
from fractions import Fraction

import pytest
from playwright.sync_api import expect

# Where a lattice point lies on the screen.
PLACE = "([x, y]) => { const at = new DOMPoint(x, -y).matrixTransform(lattice.getScreenCTM()); return [at.x, at.y]; }"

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


def assert_shows(page, p, q):
    expect(page.locator("#p")).to_have_value(str(p))
    expect(page.locator("#q")).to_have_value(str(q))
    expect(page.locator("#sum")).to_have_attribute("data-value", todd("sum", p, q)["sums"][0]["value"])
    parts = todd("series", p, q)["parts"]
    expected = [
        [Fraction(term["coefficient"]) for term in part["terms"] if term["coefficient"] != "0"] for part in parts
    ]
    shown = [list(map(Fraction, cell.evaluate(COEFFICIENTS))) for cell in page.locator("#series td + td").all()]
    assert shown == expected
    assert list(map(Fraction, page.locator("#terms td").last.evaluate(COEFFICIENTS))) == expected[2]


def test_dragging_shows_each_cone_on_the_way(lesson):
    page = lesson("--explore")
    assert_shows(page, 3, 7)
    page.mouse.move(*page.evaluate(PLACE, [3, 7]))
    page.mouse.down()
    for tip in [(5, 8), (-2, 5), (0, 1)]:
        page.mouse.move(*page.evaluate(PLACE, tip), steps=3)
        assert_shows(page, *tip)
    page.mouse.up()
    page.reload()
    assert_shows(page, 0, 1)


def test_touch_drags_too(lesson):
    page = lesson("--explore", viewport={"width": 375, "height": 740}, has_touch=True, is_mobile=True)
    screen = page.context.new_cdp_session(page)
    for kind, tips in [("touchStart", [(3, 7)]), ("touchMove", [(4, 6)]), ("touchMove", [(4, 5)]), ("touchEnd", [])]:
        points = [dict(zip("xy", page.evaluate(PLACE, tip), strict=True)) for tip in tips]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert_shows(page, 4, 5)
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_typing_and_keys(lesson):
    page = lesson("5 17 --explore --kind hirzebruch-jung")
    assert_shows(page, 5, 17)
    expect(page.locator("#fractions")).to_contain_text("17/5 = [3, 2, 2]")
    expect(page.locator("#fractions")).to_contain_text("17/12 = [[2, 2, 4, 2]]")
    page.fill("#p", "21")
    page.fill("#q", "34")
    assert_shows(page, 21, 34)
    page.locator("#lattice").press("ArrowRight")
    assert_shows(page, 23, 34)
    assert "p=23&q=34" in page.url


@pytest.mark.parametrize(("p", "q", "cause"), [("4", "6", "(2, 3)"), ("55", "89", "up to"), ("3", "0", "at least 1")])
def test_a_cone_that_it_lacks_is_explained(lesson, p, q, cause):
    page = lesson("--explore")
    page.fill("#q", q)
    page.fill("#p", p)
    expect(page.locator("#notice")).to_contain_text(cause)


def test_exercises_give_hints_and_accept_the_answer(lesson):
    page = lesson("5 17 --explore")
    page.get_by_label("exercises").check()
    expect(page.locator("#series")).to_be_hidden()
    for question, wrong, hint, right in [
        ("ray", "3, 1", "x comes first", "(1, 3)"),
        ("ray", "1 4", "Multiply", "2 7"),
        ("signs", "+-+", "one cone more", "+ - + -"),
        ("chain", "2,2,3", "first 2 entries", "[2, 2, 4, 2]"),
        ("value", "-1/17", "sign", "2/34"),
    ]:
        for answer, reply in [(wrong, hint), (right, "Right")]:
            page.fill(f"#{question} input", answer)
            page.press(f"#{question} input", "Enter")
            expect(page.locator(f"#{question} .reply")).to_contain_text(reply)
    page.click("#another")
    expect(page.locator("#value .reply")).to_be_empty()
