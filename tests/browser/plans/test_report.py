"""The report, opened from a file with the network switched off."""

from playwright.sync_api import expect

from stowroute import exports
from tests.stowroute.samples import AWKWARD_NAMES, day, rule_sets

NAME = "<i>%{x} $x$ &amp; {{7*7}} `x` **x**</i>"
BOXES_SHOWN = (
    "byId('load').data.find((trace) => trace.name === 'boxes').x.filter((x) => x !== null).length / 8"
)


def open_report(visit, tmp_path, name):
    result = day(name)
    (tmp_path / "report.html").write_bytes(exports.render(result, ".html", comparison=rule_sets(result)))
    page, trouble = visit("about:blank", offline=True), []
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("request", lambda request: request.url.startswith("http") and trouble.append(request.url))
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator("#step-label")).to_have_text("Fully loaded: 9 boxes")
    return page, trouble


def test_the_report_is_interactive_offline(visit, tmp_path):
    page, trouble = open_report(visit, tmp_path, AWKWARD_NAMES[0])
    expect(page.locator("path.stow-route")).to_have_count(3)
    expect(page.locator("#load canvas").first).to_be_visible()
    expect(page.locator("#chart .bars").first).to_be_visible()
    page.locator("#step").fill("4")
    assert page.evaluate(BOXES_SHOWN) == 8
    page.get_by_role("button", name="Truck 2").click()
    expect(page.locator("#step-label")).to_have_text("Fully loaded: 1 box")
    page.get_by_role("button", name="Map and loads").nth(3).click()
    expect(page.locator("#routes").get_by_text("Do not load it").first).to_be_visible()
    page.locator(".stow-unserved").hover()
    expect(page.locator(".stow-tip")).to_contain_text(AWKWARD_NAMES[0])
    assert page.evaluate("window.broken") is None
    assert not trouble


def test_names_stay_text_in_hovers(visit, tmp_path):
    page, trouble = open_report(visit, tmp_path, NAME)
    page.locator("#timeline .scatterlayer .point").first.hover(force=True)
    expect(page.locator("#timeline .hovertext")).to_contain_text(NAME)
    expect(page.locator("#load .legendtext").first).to_contain_text(NAME[:16])
    assert not trouble


def test_a_hover_names_the_box_under_the_pointer(visit, tmp_path):
    page, _ = open_report(visit, tmp_path, NAME)
    page.locator("#load").scroll_into_view_if_needed()
    frame, hover = page.locator("#load").bounding_box(), page.locator("#load .hovertext")
    for across, down, expected in ((0.36, 0.52, "crateStop 2"), (0.57, 0.55, f"{NAME} · fragileStop 1")):
        page.mouse.move(frame["x"] + across * frame["width"], frame["y"] + down * frame["height"], steps=3)
        expect(hover).to_contain_text(expected)
