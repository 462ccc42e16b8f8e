"""Every file holds the goods that have no sizes, and claims no more of them than is known."""

import json
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from solver import Counted, Item, Plan, Problem, Truck, Unserved, Vehicle
from stowroute import exports
from stowroute.batches import Batch
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.views.drivers.driver_page import driver_page
from tests.stowroute import samples_without_sizes as days
from tests.stowroute.exports.test_formats import csv_rows, sheets

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
UNKNOWN_AS_ZERO = re.compile(r"(?<![\d.,])0 (× 0|kg|lb|m³|ft³|%|box|pallet)|\bnan\b|\bNone\b|<NA>|\binf\b")


def printed(result, extension=".pdf", **options):
    file = exports.render(result, extension, **options)
    return " ".join(subprocess.check_output(["pdftotext", "-raw", "-", "-"], input=file).decode().split())


def report_text(result, **options):
    page = exports.render(result, ".html", **options).decode()
    body = page[page.index("<main>") : page.index("</footer>")]
    return " ".join(re.sub(r"<[^>]*>", " ", body).split())


def only_loaded():
    """For the fewest trucks, with a line left behind."""
    items = [days.pallets(9, 300), Item(id="leaflet", quantity=30_000), Item(id="hay", piece_volume=90)]
    problem = Problem.for_loading({"": items}, [Vehicle(name="Rigid", max_pallets=15, max_volume=40)])
    counted = tuple(Counted(customer="", item=item.id, quantity=item.quantity) for item in items[:2])
    trip = Truck(
        vehicle="Rigid", stops=(), boxes=(), distance=0, cost=0, leaves=0, returns=0, counted=counted
    )
    return Result(
        problem, Plan(trucks=(trip,), unserved=(Unserved(customer="", reason="Big.", partly=True),))
    )


@needs_poppler
@pytest.mark.parametrize("units", [METRIC, IMPERIAL], ids=["metric", "imperial"])
@pytest.mark.parametrize("make", [*days.ALL, only_loaded])
def test_what_is_unknown_is_never_printed_as_zero(make, units):
    result = make()
    texts = [printed(result, units=units), printed(result, ".labels.pdf", units=units)]
    texts += [report_text(result, units=units), exports.render(result, ".csv", units=units).decode()]
    if result.problem.routed:
        texts += [driver_page(result, 1, units), exports.render(result, ".carrier.csv", units=units).decode()]
    for text in texts:
        assert not UNKNOWN_AS_ZERO.search(text), text
        assert units is METRIC or not re.search(r"\d (kg|m³|cm)|metre", text), text


@pytest.mark.parametrize("make", days.ALL)
def test_every_table_accounts_for_all_that_is_carried(make):
    result = make()
    carried = sum(trip.piece_count for trip in result.plan.trucks)
    stops = [row for row in csv_rows(exports.render(result, ".csv")) if row["Truck"]]
    assert sum(int(row["Pieces"]) + int(row.get("Pieces to collect", 0)) for row in stops) == carried
    headings, *rows = sheets(exports.render(result, ".xlsx"))["Boxes"]
    assert sum(float(row[headings.index("Pieces")]) for row in rows) == carried
    places = [each["properties"] for each in json.loads(exports.render(result, ".geojson"))["features"]]
    assert sum(each.get("pieces", 0) + each.get("collected_pieces", 0) for each in places) == carried
    orders = csv_rows(exports.render(result, ".orders.csv"))
    assert all(row["Truck"] and row["Stop"] for row in orders if row["Status"] == "planned")


def test_boxes_stay_boxes_and_weights_are_of_all_goods():
    rows = csv_rows(exports.render(days.mixed(), ".csv"))
    assert [(row["Boxes"], row["Pieces"], row["Weight (kg)"]) for row in rows] == [
        ("2", "4", "180.0"),
        ("0", "1", "90.0"),
        ("3", "5", "320.0"),
    ]
    assert "guessed" in rows[1]["Note"]
    assert "volume known in part" in rows[2]["Note"]


@needs_poppler
def test_a_sheet_without_sizes_loads_the_last_stop_first_and_checks_no_axle():
    text = printed(days.on_pallets())
    order = text[text.index("Loading order") :]
    assert re.findall(r"(\d) (\d) × Pallet Stop (\d)", order) == [
        ("1", "2", "3"),
        ("2", "6", "2"),
        ("3", "4", "1"),
    ]
    assert "Collect 9 × empties" in text
    assert "11 of 15 pallets" in text
    for claim in ("Cargo space", "Centre of gravity", "Strap", "support"):
        assert claim not in text
    assert "front axle" not in printed(days.by_weight())


@needs_poppler
def test_on_a_mixed_sheet_goods_without_sizes_are_steps_among_the_boxes():
    text = printed(days.mixed())
    steps = text[text.index("Loading: steps") : text.index("Room for collections")]
    assert steps.index("× dryer") < steps.index("1 × bedding") < steps.index("2 × washer")
    assert steps.count("Estimated room") >= 3
    assert "2 m³ (guessed)" in steps
    assert "Estimated, not checked" in text
    assert "1 × old sofa" in text[text.index("Room for collections") :]


@needs_poppler
@pytest.mark.parametrize(
    "make, count", [(days.on_pallets, 12), (days.mixed, 10), (days.many_pieces, 3), (only_loaded, 10)]
)
def test_pallets_and_few_pieces_get_a_label_each_and_many_pieces_one(make, count):
    assert printed(make(), ".labels.pdf").count("Loading step") == count


@needs_poppler
def test_a_plan_of_very_many_short_lines_gets_a_label_for_each_line():
    items = [Item(id=f"a{n}", quantity=20) for n in range(101)]
    counted = tuple(Counted(customer="", item=item.id, quantity=20) for item in items)
    (trip,) = only_loaded().plan.trucks
    problem = Problem.for_loading({"": items}, [Vehicle(name="Rigid")])
    text = printed(Result(problem, Plan(trucks=(replace(trip, counted=counted),))), ".labels.pdf")
    assert text.count("Loading step") == text.count("20 × a") == 101


def test_the_report_says_what_was_checked_and_what_to_measure():
    text = report_text(days.mixed())
    assert "Measure first: bedding" in text
    assert "Dashed: estimated room" in text
    assert "Checked for fit" not in text
    assert "Nothing is known of the goods" in report_text(days.nothing_known())


def test_the_carrier_is_told_what_is_known():
    (row,) = csv_rows(exports.render(days.many_pieces(), ".carrier.csv"))
    assert (row["Goods"], row["Weight (kg)"], row["Volume (m³)"]) == ("Goods (3 m³)", "", "3.0")


def test_a_loading_list_has_a_row_for_each_line_with_its_carried_columns():
    result = only_loaded()
    (owner,) = result.problem.customers
    items = [replace(item, extras={"Bay": item.id[0]}) for item in owner.items]
    result = replace(result, problem=replace(result.problem, customers=[replace(owner, items=items)]))
    rows = csv_rows(exports.render(result, ".csv"))
    assert [(row["Item"], row["Pieces"], row["Bay"]) for row in rows] == [
        ("Pallet", "9", "P"),
        ("leaflet", "30000", "l"),
        ("hay", "", "h"),
    ]


def test_days_in_different_measures_are_compared():
    batch = Batch.of_scenarios({"Pallets": days.on_pallets(), "Stops": days.nothing_known()})
    assert [row["Fill by pallets (%)"] for row in csv_rows(exports.render_batch(batch, ".csv"))] == [
        "80.0",
        "",
    ]
    assert not UNKNOWN_AS_ZERO.search(report_text(days.on_pallets(), comparison=batch))


def test_the_krebs_format_is_refused_by_name():
    with pytest.raises(InputError, match="Krebs’s format needs the sizes"):
        exports.render(days.mixed(), ".txt")
