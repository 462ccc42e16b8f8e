"""A planner's day, from two spreadsheets to a link for the manager."""

import pytest
from playwright.sync_api import expect

from stowroute.views.style import truck_colour
from tests.browser.harness import (
    COMPILING_MS,
    click,
    download,
    drawn_load,
    drawn_routes,
    fill,
    go_to,
    headline,
    press,
    reach,
    settle,
)

SHOPS = range(1, 7)
FILES = {
    "customers.csv": ["customer_id,name,x,y,type", "D,Yard,0,0,depot"]
    + [f"{shop},Shop {shop},{shop * 3 - 10},{shop**2 % 7 + 1}," for shop in SHOPS],
    # Too heavy together for the truck that is assumed when no fleet is given.
    "items.csv": ["customer_id,item_id,length,width,height,weight,quantity"]
    + [f"{shop},Tiles,120,80,90,400,2" for shop in SHOPS],
}
PLOT = "document.querySelector('.st-key-load .js-plotly-plot')"
BOXES_DRAWN = f"{PLOT}._fullData.find((trace) => trace.name === 'boxes').x.length / 8"
CAMERA = f"{PLOT}._fullLayout.scene._scene.getCamera().eye.x"


def upload_and_solve(page, folder):
    for name, lines in FILES.items():
        (folder / name).write_text("\n".join(lines))
    settle(page)
    page.locator("input[type=file]").first.set_input_files([folder / name for name in FILES])
    expect(page.get_by_text("Your files").first).to_be_visible()
    expect(page.get_by_text("items.csv").first).to_be_visible()
    press(page, "Plan this day")
    fill(page, "Time limit (seconds)", "1")
    fill(page, "Save as", "Monday")
    press(page, "Solve")
    expect(headline(page, "Orders served")).to_have_text("6 of 6", timeout=COMPILING_MS)
    settle(page)


def resting_camera(page):
    """Software WebGL draws few frames, and the camera glides on after a drag."""
    readings = [page.evaluate(CAMERA)]
    while len(readings) < 40 and (len(readings) < 3 or len(set(readings[-3:])) > 1):
        page.wait_for_timeout(150)
        readings.append(page.evaluate(CAMERA))
    return readings[-1]


def turn_the_load(page):
    """A drag that begins while the scene is still being built is lost, so it may take more than one."""
    opening = resting_camera(page)
    for _ in range(5):
        drawn_load(page).drag_to(drawn_load(page), target_position={"x": 150, "y": 150}, force=True, steps=8)
        if abs((turned := resting_camera(page)) - opening) > 0.1:
            return turned
    pytest.fail("Dragging does not turn the load.")


def test_the_whole_story(page, visit, tmp_path):
    upload_and_solve(page, tmp_path)
    trucks, distance = int(headline(page, "Trucks").inner_text()), headline(page, "Distance").inner_text()
    assert trucks > 1
    expect(drawn_routes(page)).to_have_count(trucks)
    expect(drawn_load(page)).to_be_visible()
    page.wait_for_function(f"{PLOT}.data === window.stowroutePlot.figure.data")
    full, turned = page.evaluate(BOXES_DRAWN), turn_the_load(page)
    reach(page.get_by_role("slider")).press("ArrowRight")
    expect(page.get_by_text("After stop 1")).to_be_visible()
    page.wait_for_function(f"{BOXES_DRAWN} < {full}")
    assert page.evaluate(CAMERA) == pytest.approx(turned, abs=0.01)
    click(page.get_by_text("Truck 2").first)
    expect(drawn_routes(page).last).to_have_attribute("stroke", truck_colour(1))  # the chosen one is on top
    expect(drawn_routes(page).first).not_to_have_attribute("stroke-opacity", "1")

    settle(page)
    page.reload()
    expect(headline(page, "Distance")).to_have_text(distance)

    go_to(page, "What if")
    expect(page.get_by_role("button", name="Solve again")).to_be_visible()
    reach(page.get_by_role("spinbutton").first).fill(str(trucks - 1))
    page.keyboard.press("Enter")
    expect(page.get_by_test_id("stDataFrame").filter(has_text=": number")).to_be_visible()
    fill(page, "Save as", "A truck fewer")
    press(page, "Solve again")
    expect(page.get_by_text("Against “Monday”")).to_contain_text("more orders unserved")

    press(page, "Compare the two")
    expect(drawn_routes(page, 0)).to_have_count(trucks)
    expect(drawn_routes(page, 1)).to_have_count(trucks - 1)
    expect(page.get_by_test_id("stDataFrame").first).to_contain_text(": number")

    go_to(page, "Sensitivity")
    fill(page, "Seconds per variant", "1")
    press(page, "Run sensitivity")
    expect(page.get_by_role("button", name="Download the report")).to_be_visible()

    go_to(page, "Routes")
    press(page, "Download")
    report = visit(download(page, "Report", tmp_path).as_uri(), offline=True)
    expect(report.locator("path.stow-route")).to_have_count(trucks - 1)
    expect(report.locator("#load canvas").first).to_be_visible()
    expect(report.locator("#comparison")).to_be_visible()
    report.close()

    page.keyboard.press("Escape")
    press(page, "Share")
    press(page, "Create a read-only link")
    manager = visit(page.get_by_test_id("stCode").inner_text())
    expect(manager.get_by_role("heading", name="A truck fewer")).to_be_visible()
    expect(drawn_routes(manager)).to_have_count(trucks - 1)
    expect(manager.get_by_test_id("stTopNavLink")).to_have_count(0)
