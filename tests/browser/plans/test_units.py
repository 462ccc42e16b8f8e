"""A click on a pallet or cage opens it, behind a shared link and in the report."""

import time
from itertools import cycle

from playwright.sync_api import expect

from stowroute import exports
from stowroute.store import Store
from tests.browser.harness import PATIENCE_MS, drawn_load, press, settle
from tests.stowroute.samples_with_goods import wholesale

NAME = "<img src=x onerror=window.broken=1> %{x}"
CAGE, PALLET = (0.29, 0.5), (0.51, 0.52)  # in shares of the picture


def wait_for_frames(page, count):
    page.evaluate("async count => { while (count--) await new Promise(requestAnimationFrame) }", count)


def point_at_a_unit(page, across, down):
    """The picture takes the pointer only once it is drawn, and forgets it at each redraw.

    So the pointer keeps moving until the cursor says that a click would open something. A hint may be stale.
    """
    picture = page.locator(".gl-container canvas").first
    picture.scroll_into_view_if_needed()
    deadline, nudges = time.monotonic() + PATIENCE_MS / 1000, cycle((0, 1))
    while True:
        frame = picture.bounding_box()
        x, y = frame["x"] + across * frame["width"] + next(nudges), frame["y"] + down * frame["height"]
        page.mouse.move(x, y)
        wait_for_frames(page, 3)
        if picture.evaluate("canvas => canvas.style.cursor") == "pointer" and picture.bounding_box() == frame:
            return x, y
        assert time.monotonic() < deadline, "No unit is under the pointer."


def click_a_unit(page, across, down):
    """The button stays down for a frame, as under a finger, so that a late redraw cannot lose the click."""
    point_at_a_unit(page, across, down)
    expect(page.get_by_text("Click to open it")).to_be_visible()
    page.mouse.down()
    wait_for_frames(page, 2)
    page.mouse.up()


def test_a_click_opens_a_unit_and_a_drag_does_not(start_server, visit, tmp_path):
    result = wholesale(NAME)
    scenario = Store().add("Drinks", result.problem, result.settings, result.plan)
    Store().share(scenario.id)
    page = visit(f"{start_server().url}/?share={Store().get(scenario.id).link}")
    expect(drawn_load(page)).to_be_visible()
    settle(page)
    click_a_unit(page, *CAGE)
    expect(page.locator(".on-unit")).to_contain_text("12 × MILK")
    press(page, "Whole truck")
    expect(page.get_by_text("Fully loaded")).to_be_visible()

    (tmp_path / "report.html").write_bytes(exports.render(result, ".html"))
    page.goto((tmp_path / "report.html").as_uri())
    click_a_unit(page, *PALLET)
    expect(page.locator(".on-unit")).to_contain_text("18 × LAG Lager")
    page.get_by_label("Open a unit").select_option(label="Stop 2, Shop · Euro pallet 2 of 2, S-2")
    expect(page.locator(".on-unit")).to_contain_text(NAME)
    page.locator("#step").fill("1")
    expect(page.locator("#step-label")).to_have_text("Layer 1 of 2: 9 × LAG")
    assert page.evaluate("window.broken") is None

    page.get_by_role("button", name="Whole truck").click()
    x, y = point_at_a_unit(page, *PALLET)
    page.mouse.down()
    page.mouse.move(x + 8, y)
    page.mouse.up()
    wait_for_frames(page, 5)  # a click opens within three
    expect(page.locator(".on-unit")).to_have_count(0)
