import csv
import io
import json
import shutil
import subprocess
import zipfile
from dataclasses import replace
from itertools import product

import pytest
from markupsafe import escape
from python_calamine import CalamineWorkbook

from solver import Box, Item, Plan, Rules, build_truck
from stowroute import exports
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.common.units import IMPERIAL
from tests.stowroute.samples import AWKWARD_NAMES, day, nothing_served, rule_sets, swap_day


def sheets(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


@pytest.fixture
def pdf_pages():
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")

    def read(result, extension=".pdf", **more):
        content = exports.render(result, extension, **more)
        done = subprocess.run(["pdftotext", "-raw", "-", "-"], input=content, capture_output=True, check=True)
        return [" ".join(page.split()) for page in done.stdout.decode().split("\f")[:-1]]

    return read


def test_workbook():
    result = day()
    book = sheets(exports.render(result, ".xlsx", units=IMPERIAL, comparison=rule_sets(result)))
    assert list(book) == ["Summary", "Stops", "Boxes", "Unserved", "Securing", "Comparison"]
    assert [len(book[name]) - 1 for name in ("Stops", "Boxes", "Unserved")] == [4, 11, 1]
    assert dict(zip(*book["Stops"][:2], strict=True))["Weight (lb)"] == 220.5
    assert any("split over trucks 2 and 3" in str(row) for row in book["Summary"])


def test_csv_lists_stops_then_unserved_orders():
    rows = csv_rows(exports.render(day(), ".csv"))
    assert [(row["Truck"], row["Stop"], row["Customer id"]) for row in rows] == [
        ("1", "1", "A"),
        ("1", "2", "B"),
        ("2", "1", "C"),
        ("3", "1", "C"),
        ("", "", "D"),
    ]
    assert rows[1]["Customer"] == "Мебель Łódź"
    assert rows[-1]["Note"].endswith("is too long.")


def test_geojson_puts_longitude_first():
    features = json.loads(exports.render(day(), ".geojson"))["features"]
    kinds = [feature["properties"]["kind"] for feature in features]
    assert kinds == ["depot", "route", "stop", "stop", "route", "stop", "route", "stop", "unserved"]
    assert features[1]["geometry"]["coordinates"] == [[5.0, 52.2], [4.9, 52.4], [5.1, 52.3], [5.0, 52.2]]


def test_pdf_has_a_page_per_truck_in_three_alphabets(pdf_pages):
    overview, *trucks = pdf_pages(day())
    assert "is too long" in overview
    assert [page.count("Loading: ") for page in trucks] == [1, 1, 1]
    for text in (
        "Ελληνικά Σπίτια",
        "Мебель Łódź",
        "10:00–11:00",
        "8 × crate",
        "From above",
        "From the left side",
    ):
        assert text in trucks[0]
    assert "Part of the order comes on another trip" in trucks[1]


def test_pdf_keeps_hundreds_of_boxes_to_a_few_steps(pdf_pages):
    problem = day().problem
    items = [Item(id=f"carton {n}", length=200, width=400, height=400, quantity=25) for n in range(20)]
    problem = replace(problem, customers=[replace(problem.customers[2], items=items)])
    boxes = [
        Box(customer="C", item=item.id, x=200 * n, y=400 * y, z=400 * z, length=200, width=400, height=400)
        for (n, item), z, y in product(enumerate(items), range(5), range(5))
    ]
    page = " ".join(
        pdf_pages(Result(problem, Plan(trucks=(build_truck(problem, problem.name, ["C"], boxes),))))
    )
    assert page.count("5 across × 5 high") == 20
    assert "steps 11–20 of 20" in page


@pytest.mark.parametrize("count", [25, 100])
def test_every_box_is_listed_once_for_the_driver_and_once_for_the_loader(count, pdf_pages):
    problem = day().problem
    items = [Item(id=f"carton {n:03}", length=400, width=400, height=400) for n in range(count)]
    customers = [replace(problem.customers[2], id=f"C{n}", items=items[n::10]) for n in range(10)]
    problem = replace(problem, customers=customers)
    sizes = {"length": 400, "width": 400, "height": 400}
    boxes = [
        Box(customer=f"C{n % 10}", item=item.id, x=n // 10 * 400, y=n % 5 * 400, z=n // 5 % 2 * 400, **sizes)
        for n, item in enumerate(items)
    ]
    truck = build_truck(problem, problem.name, [customer.id for customer in customers], boxes)
    _, *pages = pdf_pages(Result(problem, Plan(trucks=(truck,))))
    lists = "".join(pages).partition("Strap, fill or block")[0]
    assert all(lists.count(f"1 × {item.id}") == 2 for item in items)


def test_a_stop_on_paper_has_its_details_a_line_to_sign_and_a_code_only_if_linked(pdf_pages):
    _, first, second, _ = pdf_pages(day(), links={1: "http://127.0.0.1:8501/?share=secret"})
    assert first.count("Signature") == 2
    assert "52.30000, 5.10000" in first
    assert "On the floor, behind step 1" in first
    assert ("Stops on your phone" in first, "Stops on your phone" in second) == (True, False)


def test_labels_count_the_boxes_of_an_order_across_trucks(pdf_pages):
    (page,) = pdf_pages(day(), ".labels.pdf")
    assert "Truck 1 Stop 2 Мебель Łódź 8 of 8 crate Version" in page
    assert "Truck 3 Stop 1 Stone yard 2 of 2" in page
    assert len(pdf_pages(day(), ".labels.pdf", units=IMPERIAL)) == 2


def test_roads_carry_their_credit():
    result = day()
    trucks = tuple(replace(truck, road=((5.0, 52.2), (4.9, 52.4))) for truck in result.plan.trucks)
    on_roads = replace(result, plan=replace(result.plan, trucks=trucks))
    for extension in (".html", ".geojson", ".json"):
        assert b"contributors, openstreetmap.org/copyright" in exports.render(on_roads, extension)
        assert b"contributors, openstreetmap.org/copyright" not in exports.render(result, extension)


def test_a_route_is_cut_at_the_antimeridian():
    result = day()
    across = replace(result.plan.trucks[0], road=((179.0, -17.0), (-179.0, -15.0)))
    features = json.loads(exports.render(replace(result, plan=Plan(trucks=(across,))), ".geojson"))[
        "features"
    ]
    assert features[1]["geometry"]["coordinates"] == [[[179, -17], [180, -16]], [[-180, -16], [-179, -15]]]


def test_pdf_survives_endless_names_and_unknown_letters(pdf_pages):
    assert "家具 shop?" in pdf_pages(day("家具 shop\x00 " + "w" * 5000))[0]


def test_a_theoretical_plan_says_so(pdf_pages):
    result = day()
    result = replace(result, problem=replace(result.problem, rules=Rules(support=False)))
    assert all("Do not load it" in page for page in pdf_pages(result))
    assert b"Do not load it" in exports.render(result, ".html")
    assert "Do not load it" in str(sheets(exports.render(result, ".xlsx"))["Summary"])
    assert b"theoretical" in exports.render(result, ".csv")


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_stay_text(name, pdf_pages):
    result = day(name)
    workbook = exports.render(result, ".xlsx")
    assert sheets(workbook)["Stops"][1][3] == name
    with zipfile.ZipFile(io.BytesIO(workbook)) as parts:
        assert not any(b"<f" in parts.read(p) for p in parts.namelist() if "worksheets/sheet" in p)
    assert csv_rows(exports.render(result, ".csv"))[0]["Customer"] == ("'" if name[0] == "=" else "") + name
    assert json.loads(exports.render(result, ".geojson"))["features"][2]["properties"]["name"] == name
    assert name in pdf_pages(result)[1]
    assert f"<h1>{escape(name)}</h1>" in exports.render(result, ".html").decode()


def test_a_plan_with_no_trucks_still_gives_its_reasons(pdf_pages):
    result = nothing_served()
    for extension in (".html", ".csv", ".geojson", ".json"):
        assert exports.render(result, extension).count(b"No truck is left.") == 4
    assert len(sheets(exports.render(result, ".xlsx"))["Unserved"]) == 5
    assert pdf_pages(result)[0].count("No truck is left.") == 4


@pytest.mark.parametrize("extension", [".docx", "", ".txt"])
def test_formats_that_cannot_be_written_are_refused(extension):
    with pytest.raises(InputError):
        exports.render(day(), extension)


def test_reasons_follow_the_units_except_in_the_plan_file():
    result = day()
    unserved = (replace(result.plan.unserved[0], reason="It weighs 1,000 kg."),)
    result = replace(result, plan=replace(result.plan, unserved=unserved))
    assert b"It weighs 2,204.6 lb." in exports.render(result, ".html", units=IMPERIAL)
    assert b"It weighs 1,000 kg." in exports.render(result, ".json", units=IMPERIAL)


def test_every_format_marks_collections(pdf_pages):
    result = swap_day()
    document = json.loads(exports.render(result, ".json"))
    assert (document["format_version"], len(document["trucks"][0]["collected"])) == (2, 2)
    assert [(row["Boxes"], row["To collect"]) for row in csv_rows(exports.render(result, ".csv"))] == [
        ("1", "1"),
        ("0", "1"),
    ]
    features = json.loads(exports.render(result, ".geojson"))["features"]
    assert [f["properties"]["collected"] for f in features if f["properties"]["kind"] == "stop"] == [1, 1]
    assert len(sheets(exports.render(result, ".xlsx"))["Boxes"]) == 1 + 3
    printed = " ".join(pdf_pages(result))
    assert "Room for collections" in printed
    assert "old washer" in printed
    assert "old washer" not in " ".join(pdf_pages(result, ".labels.pdf"))
    assert b"old washer" in exports.render(result, ".html")
