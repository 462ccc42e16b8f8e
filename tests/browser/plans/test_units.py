"""A click on a pallet or cage opens it, behind a shared link and in the report."""

from playwright.sync_api import expect

from stowroute import exports
from stowroute.store import Store
from tests.browser.harness import drawn_load, press, settle
from tests.stowroute.samples_with_goods import wholesale

NAME = "<img src=x onerror=window.broken=1> %{x}"
CAGE, PALLET = (0.3, 0.47), (0.51, 0.52)  # in shares of the picture


def spot(picture, across, down):
    picture.scroll_into_view_if_needed()
    frame = picture.bounding_box()
    return frame["x"] + across * frame["width"], frame["y"] + down * frame["height"]


def test_a_click_opens_a_unit_and_a_drag_does_not(start_server, visit, tmp_path):
    result = wholesale(NAME)
    scenario = Store().add("Drinks", result.problem, result.settings, result.plan)
    Store().share(scenario.id)
    page = visit(f"{start_server().url}/?share={Store().get(scenario.id).link}")
    expect(drawn_load(page)).to_be_visible()
    settle(page)
    page.mouse.click(*spot(drawn_load(page), *CAGE))
    expect(page.locator(".on-unit")).to_contain_text("12 × MILK")
    press(page, "Whole truck")
    expect(page.get_by_text("Fully loaded")).to_be_visible()

    (tmp_path / "report.html").write_bytes(exports.render(result, ".html"))
    page.goto((tmp_path / "report.html").as_uri())
    expect(picture := page.locator("#load canvas").first).to_be_visible()
    x, y = spot(picture, *PALLET)
    page.mouse.move(x, y)
    expect(page.locator("#load .hovertext")).to_contain_text("Click to open it")
    page.mouse.down()
    page.mouse.move(x + 8, y)
    page.mouse.up()
    page.wait_for_timeout(300)
    expect(page.locator(".on-unit")).to_have_count(0)
    page.mouse.click(x, y)
    expect(page.locator(".on-unit")).to_contain_text("18 × LAG Lager")
    page.get_by_label("Open a unit").select_option(label="Stop 2, Shop · Euro pallet 2 of 2, S-2")
    expect(page.locator(".on-unit")).to_contain_text(NAME)
    page.locator("#step").fill("1")
    expect(page.locator("#step-label")).to_have_text("Layer 1 of 2: 9 × LAG")
    assert page.evaluate("window.broken") is None
