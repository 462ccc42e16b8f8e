"""From an export with only addresses to a plan, with nothing but clicks."""

from playwright.sync_api import expect

from tests.browser.harness import choose, click, fill, press, settle, upload, uploader
from tests.stowroute.maps import geonames, orders, write_map
from tests.stowroute.mirror import mirror

DEPOT = "Depot: a customer's id, or latitude and longitude, or an address"


def test_a_map_is_downloaded_an_address_is_chosen_and_both_are_remembered(start_server, visit, tmp_path):
    with mirror(write_map(tmp_path / "v.osm.pbf").read_bytes()) as site:
        page = visit(start_server(**site.environment).url)
        upload(page, monday=orders("1 Church Street", "1600 S 3rd Ave, Brook"))
        expect(page.get_by_text("1 question to answer")).to_be_visible()
        settle(page)
        assert not site.requests
        click(page.get_by_text("A map of the region"))
        choose(page, "Region", "Valley")
        click(page.get_by_role("button", name="Download 0.1 MB"))
        fill(page, DEPOT, "Mühlstr. 4, Aston")
    expect(page.frame_locator("iframe").first.locator(".stow-dot")).to_have_count(2)
    click(page.get_by_role("button", name="Church Street 1, Brook"))
    expect(page.frame_locator("iframe").first.locator(".stow-depot")).to_be_visible()
    press(page, "Plan this day")
    expect(page).to_have_title("Plan · Stowroute")

    page = visit(start_server(STOWROUTE_DOWNLOADS="off").url)
    upload(page, tuesday=orders("1 Church Street"))
    expect(page.get_by_text("Reused:")).to_contain_text("valley-latest.osm.pbf")
    expect(page.get_by_text("Pins stand where you corrected them")).to_be_visible()


def test_stops_on_one_postcode_can_each_be_pointed_at(start_server, visit):
    page = visit(start_server(STOWROUTE_DOWNLOADS="off").url)
    upload(page, monday=orders(*(f"Hof {n}, 17101" for n in range(1, 10))))
    expect(page.get_by_text("Where shall we look these up?")).to_be_visible()
    expect(page.get_by_text("A map of the region")).to_have_count(0)
    settle(page)
    uploader(page, "A file of places").set_input_files(
        {"name": "DE.txt", "mimeType": "text/plain", "buffer": geonames()}
    )
    fill(page, DEPOT, "01067")
    drawn = page.frame_locator("iframe").first
    expect(drawn.locator(".leaflet-control-attribution")).to_contain_text("GeoNames")
    settle(page)
    for number in range(9):
        drawn.locator(".stow-dot").nth(number).hover()
        expect(drawn.locator(".stow-tip").last).to_contain_text(f"Hof {number + 1},")
