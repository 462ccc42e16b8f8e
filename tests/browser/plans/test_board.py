"""The board by mouse, keyboard and touch, and stops that are picked on the map."""

import pytest
from playwright.sync_api import expect

from stowroute.actions import plan_edits
from stowroute.store import Store, Workspace
from tests.browser.harness import COMPILING_MS, click, drawn_load, press, reach, settle
from tests.stowroute.samples_board import vans

PLOT = "document.querySelector('.st-key-load .js-plotly-plot')"
SCENE = f"{PLOT}?._fullLayout?.scene?._scene"


def row(page, name):
    return page.locator(".board").get_by_role("group", name=name, exact=True)


def stop(page, name):
    return page.locator(f".stop[data-key$=' {name}']")


def middle(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def expect_rows(page, **rows):
    for name, stops in rows.items():
        expect(row(page, name.replace("_", " ")).locator(".who")).to_have_text(stops.split())
    settle(page)


def pin_on_map(page):
    """Where the depot is drawn."""
    (x, y), frame = middle(page.locator(".stow-depot")), page.locator(".routes-map").bounding_box()
    return round(x - frame["x"]), round(y - frame["y"])


def by_mouse(page):
    page.mouse.move(*middle(reach(stop(page, "Cedar"))))
    page.mouse.down()
    page.mouse.move(*middle(row(page, "Truck 2").locator(".head")), steps=3)
    expect(row(page, "Truck 2").locator(".offer")).to_contain_text("Fits", timeout=COMPILING_MS)
    expect(row(page, "Truck 3").locator(".offer")).to_have_text("Too heavy")
    page.mouse.up()
    expect_rows(page, Truck_1="Ash Birch", Truck_2="Cedar Elm Fir")

    page.mouse.move(*middle(stop(page, "Cedar")))
    page.mouse.down()
    page.mouse.move(*middle(row(page, "Truck 3").locator(".track")), steps=3)
    page.mouse.up()
    expect(page.locator(".board").get_by_role("status")).to_contain_text("Not moved")
    settle(page)

    x, y = middle(stop(page, "Elm"))
    page.mouse.move(*middle(stop(page, "Cedar")))
    page.mouse.down()
    page.mouse.move(x + 15, y, steps=3)
    page.mouse.up()
    expect_rows(page, Truck_2="Elm Cedar Fir")


def by_keyboard(page):
    stop(page, "Ash").focus()
    for key in ("Space", "ArrowRight", "Space", "s"):
        page.keyboard.press(key)
    expect_rows(page, Truck_1="Birch Ash")
    expect(stop(page, "Birch")).to_be_focused()
    page.keyboard.press("Control+z")
    expect_rows(page, Truck_1="Ash Birch")
    page.keyboard.press("Enter")
    expect(row(page, "Truck 1").locator(".offer")).to_be_focused()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("ArrowRight")
    expect(page.get_by_role("button", name="Truck 2, as the first stop")).to_be_focused()
    page.keyboard.press("Enter")
    expect_rows(page, Truck_1="Ash", Truck_2="Birch Elm Cedar Fir")
    expect(page.locator(".board").get_by_role("status")).to_contain_text("Moved Birch to truck 2, stop 1")
    press(page, "Best order for Truck 2")
    settle(page)
    expect(page.get_by_text("into their best order: cost −")).to_be_visible()
    settle(page)


def by_touch(page):
    screen = page.context.new_cdp_session(page)

    def touch(kind, *points):
        screen.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]}
        )

    x, y = middle(reach(stop(page, "Yew")))
    touch("touchStart", (x, y))
    expect(page.locator(".ghost")).to_have_text("Yew")
    touch("touchMove", (x, y - 30))
    touch("touchMove", middle(row(page, "By carrier").locator(".track")))
    touch("touchEnd")
    expect_rows(page, By_carrier="Yew", Unserved="")
    stop(page, "Yew").tap()
    row(page, "An extra truck").locator(".offer").tap()
    expect_rows(page, Truck_4="Yew", By_carrier="")


def from_the_map(page):
    """Truck 1 is emptied, so every other truck's position in the plan changes."""
    click(page.get_by_role("button", name="Draw round stops"))
    reach(page.locator(".routes-map"))
    (left, top), (right, bottom) = (middle(page.locator(".stow-stop").nth(n)) for n in (0, -1))  # Ash, Yew
    left, right = min(left, right) - 20, max(left, right) + 20
    page.mouse.move(left, top - 20)
    page.mouse.down()
    for corner in ((right, top - 20), (right, bottom + 20), (left, bottom + 20)):
        page.mouse.move(*corner)
    page.mouse.up()
    expect(page.locator(".stop[aria-pressed=true] .who")).to_have_text(["Ash", "Yew"])
    expect(page.locator(".stow-held")).to_have_count(2)
    click(row(page, "Truck 2").locator(".offer.yes"))
    expect(row(page, "Truck 2").locator(".stop")).to_have_count(6)
    expect(page.locator(".board .truck")).to_have_count(2)
    settle(page)


def test_stops_are_moved_in_every_way_and_the_views_stay(server, visit):
    day = vans()
    saved = Store().add("Monday", day.problem, day.settings, day.plan)
    page = visit(f"{server.url}/routes", touch=True)
    expect_rows(page, Truck_1="Ash Birch Cedar", Unserved="Yew")
    click(row(page, "Truck 2").get_by_role("button", name="Truck 2", exact=True))
    expect(drawn_load(page)).to_be_attached()
    page.wait_for_function(f"{PLOT}?._fullLayout?.meta === 'truck 2' && {SCENE}?.glplot")
    page.evaluate(f"async () => {{ await Plotly.relayout({PLOT}, {{'scene.camera.eye.x': 3}}) }}")
    opening = pin_on_map(page)
    reach(page.locator(".routes-map")).press("ArrowLeft")
    page.wait_for_function(
        "(map) => !map.querySelector('.leaflet-pan-anim')", arg=page.locator(".routes-map").element_handle()
    )
    assert (panned := pin_on_map(page)) != opening

    for way in (by_mouse, by_keyboard, by_touch, from_the_map):
        way(page)

    assert pin_on_map(page) == panned
    expect(page.get_by_role("heading", name="Truck 2 · Van")).to_be_visible()
    page.wait_for_function(f"{PLOT}.data === window.stowroutePlot.figure.data")
    assert page.evaluate(f"{SCENE}.getCamera().eye.x") == pytest.approx(3, abs=0.01)

    click(stop(page, "Elm"))
    expect(row(page, "Truck 3").locator(".offer")).to_be_visible()
    plan_edits.undo(Workspace(), Store().get(saved.id))  # as another tab would
    expect_rows(page, Truck_1="Ash", Truck_4="Yew")
    expect(page.locator(".board").get_by_role("status")).to_contain_text("The plan has just changed")
    expect(page.locator(".stop[aria-pressed=true], .offer")).to_have_count(0)
