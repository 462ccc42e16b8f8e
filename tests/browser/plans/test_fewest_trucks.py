"""From a bare list of boxes to loaded trucks and their report."""

from playwright.sync_api import expect

from tests.browser.harness import COMPILING_MS, download, drawn_load, go_to, headline, press, settle

FILES = {
    "boxes.csv": "name,length,width,height,quantity\ncrate,100,100,100,10\n",
    "fleet.csv": "vehicle,length,width,height\nVan,400,100,200\n",
}


def test_boxes_are_loaded_and_the_plan_survives_a_reload(page, visit, tmp_path):
    go_to(page, "Fewest trucks")
    files = [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in FILES.items()]
    page.locator("input[type=file][multiple]").set_input_files(files)
    expect(page.get_by_text("10 boxes ·")).to_be_visible()
    settle(page)
    sources = page.locator(".st-key-loading-picker").get_by_role("radio")
    for source in (sources.first, sources.last):
        expect(source).to_be_in_viewport(ratio=0.99)
    press(page, "Load the trucks")
    expect(headline(page, "Trucks")).to_have_text("2", timeout=COMPILING_MS)

    page.reload()
    expect(page.get_by_text("at least 2 trucks, so this plan is optimal")).to_be_visible()
    expect(drawn_load(page)).to_be_visible()
    press(page, "Find the shortest load")
    expect(page.get_by_text("proven to be the shortest")).to_be_visible()
    press(page, "Download")
    report = visit(download(page, "Report", tmp_path).as_uri(), offline=True)
    expect(report.locator("#step-label")).to_contain_text("Fully loaded")
    expect(report.locator("#load canvas").first).to_be_visible()
