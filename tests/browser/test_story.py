"""A planner's day, from two spreadsheets to a link for the manager."""

from playwright.sync_api import expect

from planner.paths import DATA_DIR
from tests.browser.harness import (
    COMPILING_MS,
    download,
    drawn_load,
    drawn_routes,
    fill,
    go_to,
    headline,
    press,
    settle,
)

BOXES_DRAWN = (
    "document.querySelector('.st-key-load .js-plotly-plot')._fullData"
    ".find((trace) => trace.name === 'boxes').x.length / 8"
)


def upload_and_solve(page):
    files = [DATA_DIR / "small" / name for name in ("customers.csv", "items.csv")]
    page.locator("input[type=file]").first.set_input_files(files)
    expect(page.get_by_text("Your files").first).to_be_visible()
    expect(page.get_by_text("items.csv").first).to_be_visible()
    settle(page)
    press(page, "Plan this day")
    fill(page, "Time limit (seconds)", "1")
    fill(page, "Save as", "Monday")
    press(page, "Solve")
    expect(headline(page, "Orders served")).to_have_text("8 of 8", timeout=COMPILING_MS)
    settle(page)


def test_the_whole_story(page, visit, tmp_path):
    upload_and_solve(page)
    trucks, distance = int(headline(page, "Trucks").inner_text()), headline(page, "Distance").inner_text()
    assert trucks > 1
    expect(drawn_routes(page)).to_have_count(trucks)
    expect(drawn_load(page)).to_be_visible()
    full = page.evaluate(BOXES_DRAWN)
    page.get_by_role("slider").press("ArrowRight")
    expect(page.get_by_text("After stop 1")).to_be_visible()
    page.wait_for_function(f"{BOXES_DRAWN} < {full}")

    page.reload()
    expect(headline(page, "Distance")).to_have_text(distance)

    go_to(page, "What if")
    page.get_by_role("spinbutton").first.fill(str(trucks - 1))
    fill(page, "Save as", "A truck fewer")
    press(page, "Solve again")
    expect(page.get_by_text("Against Monday")).to_contain_text("trucks −1")

    press(page, "Compare the two")
    expect(drawn_routes(page, 0)).to_have_count(trucks)
    expect(drawn_routes(page, 1)).to_have_count(trucks - 1)
    expect(page.get_by_role("gridcell").filter(has_text=": number")).to_be_attached()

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
