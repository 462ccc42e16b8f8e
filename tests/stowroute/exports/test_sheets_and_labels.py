"""Sheets and labels say all of it, in any script, and bear their version."""

import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from stowroute import exports
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.exports.pdf import fonts, shaping
from stowroute.views.drivers.driver_page import driver_page
from stowroute.views.plans import search, tables
from stowroute.views.plans.version_code import version_of
from tests.solver.days import customer, day, item, solved, truck
from tests.stowroute import samples

NAMES = ("北京店", "متجر واحد", "दुकान तीन")
ORDER, ARTICLE = "WEB-EU-SO-2026-12-0001234-PART-A", "WASHER-FRONT-8KG-1400RPM-WHITE-EU-01"
VAN = "Long wheelbase high roof van with tail lift"


@pytest.fixture(scope="module")
def result():
    washer = item(600, 600, 850, id=ARTICLE, weight=72, description="Washer")
    customers = [
        customer(f"C{n}", n + 1, items=[washer], name=name, order_id=ORDER) for n, name in enumerate(NAMES)
    ]
    problem = day(customers, truck(4000, 1800, 2000, name=VAN, count=1, payload=150, max_trips=2))
    return Result(problem, solved(problem))


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
@pytest.mark.parametrize("extension", [".pdf", ".labels.pdf"])
def test_nothing_is_cut_off_or_unreadable(result, extension):
    printed = subprocess.check_output(
        ["pdftotext", "-", "-"], input=exports.render(result, extension)
    ).decode()
    text = " ".join(re.sub("[\u202a-\u202e]", "", printed).split())
    for whole in (
        *NAMES,
        ORDER,
        ARTICLE,
        "1, second trip",
        "depot",
        version_of(result, 0),
        version_of(result, 1),
    ):
        assert whole in text
    assert not set(text) & set("?…")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
@pytest.mark.parametrize("sizes", [(4000, 1800, 2000), (0, 0, 0)])
def test_long_names_keep_their_handling_and_a_long_stop_is_headed_on_each_page(sizes):
    name = "Mirrored sliding wardrobe door in smoked glass with a brushed frame, " * 3 + "left hand"
    doors = [item(300, 300, 100, id=f"D{n}", description=name, fragile=True) for n in range(14)]
    problem = day([customer("A", 1, items=doors, name="Harbour Hotel")], truck(*sizes, payload=900))
    sheets = exports.render(Result(problem, solved(problem)), ".pdf")
    printed = subprocess.check_output(["pdftotext", "-", "-"], input=sheets).decode()
    pages = [" ".join(page.split()) for page in printed.split("\f")]
    _, *later = (page for page in pages if "Received" in page)
    assert later
    assert [page.count("Harbour Hotel, continued") for page in later] == [1] * len(later)
    assert printed.count("Received") == 1 + len(later)
    assert printed.count("(fragile)") == 2 * len(doors)
    assert "…" not in printed


def test_arabic_is_joined_and_numbers_keep_their_order():
    joined, apart = (
        shaping.shaped_width(text, "Roboto-Regular", 10) for text in ("متجر", "\u200c".join("متجر"))
    )
    assert joined < 0.8 * apart
    assert shaping.levels_of("a شع 12 b") == [0, 0, 1, 1, 1, 2, 2, 0, 0]
    assert shaping.levels_of("1.5 شع") == [2, 2, 2, 1, 1, 1]


def test_a_letter_that_no_font_has_is_named_before_printing(result):
    assert not fonts.missing_letters(result.problem)
    assert "print ? for Shop" in fonts.missing_letters(day([customer("A", name="Shop \U0010fffd")]))


def test_a_trip_has_one_name(result):
    assert f"<h1>{VAN} 1</h1>" in driver_page(result, 1, METRIC)
    assert list(tables.trucks_table(result, METRIC)["Truck"]) == [result.plan.name_of(n) for n in (0, 1)]


def test_the_version_changes_with_its_own_trip_only():
    before = samples.day()
    first, *others = before.plan.trucks
    after = replace(
        before, plan=replace(before.plan, trucks=(replace(first, boxes=first.boxes[1:]), *others))
    )
    assert [version_of(before, n) == version_of(after, n) for n in (0, 1, None)] == [False, True, False]


def test_search_ignores_accents_and_strokes():
    assert [match.customer.id for match in search.matches(samples.day(), "lodz")] == ["B"]
