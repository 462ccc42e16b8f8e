"""A dispatcher without a table of traffic makes one, and finds it again the next morning."""

from playwright.sync_api import expect

from stowroute.store import Store
from tests.browser.harness import COMPILING_MS, choose, click, fill, go_to, open_tab, press, reach, upload
from tests.stowroute.actions.planner import MONDAY, TUESDAY, orders


def test_a_typical_day_is_adjusted_and_an_area_drawn_and_both_hold_tomorrow(page):
    upload(page, orders=orders(MONDAY))
    fill(page, "Depot: a customer's id, or latitude and longitude", "0,0")
    open_tab(page, "Traffic")
    choose(page, "Start from a typical day", "Typical of a town (not measured)")
    at_eight = page.get_by_role("slider", name="08:00–09:00")
    expect(at_eight).to_have_attribute("aria-valuenow", "1.3")
    reach(at_eight).press("ArrowUp")
    expect(page.get_by_text("Your usual traffic")).to_contain_text("up to 1.4 times")

    press(page, "Draw an area")
    drawing = page.get_by_role("application")
    reach(drawing)
    ash = drawing.locator("path.leaflet-interactive").first.bounding_box()
    for right, down in ((-40, 20), (50, 20), (5, -50), (-40, 20)):
        page.mouse.click(ash["x"] + right, ash["y"] + down)
    expect(page.get_by_text("1 stop in it: Ash.")).to_be_visible()
    fill(page, "Name of the area", "<b>Centre</b>")
    click(at_eight, position={"x": 5, "y": 1})
    expect(page.get_by_text("Your usual traffic")).to_contain_text("up to 2.5 times")

    press(page, "Plan this day")
    fill(page, "Time limit (seconds)", "1")
    press(page, "Solve")
    expect(page).to_have_title("Routes · Stowroute", timeout=COMPILING_MS)
    expect(page.get_by_text("typical of a town with adjustments, not measured").first).to_be_visible()
    problem, _ = Store().inputs(Store().all()[0].id)
    assert [problem.travel.factor_at(510, stop.area) for stop in problem.customers] == [2.5, 1.4, 1.4]

    go_to(page, "Orders")
    upload(page, orders=orders(TUESDAY))
    expect(page.get_by_text("Tuesday 23 December 2036")).to_be_visible()
    expect(page.get_by_text("Your usual traffic")).to_contain_text("up to 2.5 times")
    open_tab(page, "Traffic")
    expect(drawing.locator("path.stow-area")).to_have_count(1)
