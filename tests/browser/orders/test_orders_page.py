"""Editing in the tables, which only a browser can do."""

from playwright.sync_api import expect

from tests.browser.harness import go_to, settle, type_into

NAME = "<b>{{x}}</b> **y** `z`"
SHEET = f"Customer,Qty,x,y,L,W,H\nDepot,,0,0,,,\n{NAME},two,3,4,120,80,100\n"


def test_edits_mend_an_error_and_survive_other_pages(page):
    file = {"name": "day.csv", "mimeType": "text/csv", "buffer": SHEET.encode()}
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_text('row 3, column "Qty", value "two"')).to_be_visible()
    settle(page)
    type_into(page, 1, 2, "2")
    expect(page.get_by_text("1 order · 2 boxes")).to_be_visible()
    settle(page)
    type_into(page, 1, 2, "3", confirm=False)
    page.get_by_role("tab", name="As understood").click()  # ends the edit and closes its tab at once
    expect(page.get_by_text("1 order · 3 boxes")).to_be_visible()
    settle(page)

    stops = page.frame_locator("iframe").first
    stops.locator(".stow-dot").hover()
    expect(stops.locator(".stow-tip")).to_contain_text(NAME)

    page.get_by_role("tab", name="Trucks").click()
    expect(page.get_by_text("Add or remove a common truck")).to_be_visible()
    settle(page)
    type_into(page, 0, 1, "4")
    expect(page.get_by_text("4 × 7.5 t box")).to_be_visible()

    go_to(page, "Scenarios")
    go_to(page, "Orders")
    page.get_by_role("button", name="Plan this day").click()
    expect(page.get_by_role("button", name="Solve")).to_be_visible()
    settle(page)
    expect(page.get_by_text("1 order · 3 boxes")).to_contain_text("4 × 7.5 t box")
