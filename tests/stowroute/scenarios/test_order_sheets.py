import math
from dataclasses import replace

import pandas as pd
import pytest

from solver import Item
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.reading.contents.goods.products import Product
from stowroute.scenarios.order_sheets import OrderSheets
from tests.stowroute.samples import CRATE, day

PROBLEM = day("Studio").problem
SOFA = {"item": "sofa", "length": 200, "width": 90.5, "height": 80, "weight": 40}


def edited(sheet, row, **cells):
    for column, cell in cells.items():
        sheet.loc[row, column] = cell
    return sheet


def with_late(*rows):
    sheets = OrderSheets(PROBLEM, METRIC)
    sheets.apply_late_orders(pd.DataFrame(rows).reindex(columns=sheets.late_orders().columns))
    return sheets


@pytest.mark.parametrize("units", [METRIC, IMPERIAL])
def test_untouched_sheets_change_nothing(units):
    sheets = OrderSheets(PROBLEM, units)
    sheets.apply_windows(sheets.windows())
    sheets.apply_boxes(sheets.boxes())
    sheets.apply_late_orders(sheets.late_orders())
    assert (sheets.customers, sheets.mistakes) == (PROBLEM.customers_by_id, [])


def test_an_edit_in_inches_is_rounded_down_and_leaves_the_other_cells_exact():
    sheets = OrderSheets(PROBLEM, IMPERIAL)
    sheets.apply_boxes(edited(sheets.boxes(), 1, length=48, height=15, quantity=3, fragile=True))
    assert sheets.customers["B"].items == (replace(CRATE, length=1219, height=381, quantity=3, fragile=True),)


def test_an_order_goes_with_its_last_line():
    sheets = OrderSheets(PROBLEM, METRIC)
    sheets.apply_boxes(edited(sheets.boxes(), 1, quantity=0))
    assert list(sheets.customers) == ["A", "C", "D"]


def test_windows_can_be_set_and_cleared():
    sheets = OrderSheets(PROBLEM, METRIC)
    sheets.apply_windows(edited(edited(sheets.windows(), 0, window_end=None), 2, window_start="2pm"))
    hours = [(c.window_start, c.window_end) for c in sheets.customers.values()]
    assert hours == [(480, math.inf), (600, 660), (840, math.inf), (0, math.inf)]


def test_all_mistakes_are_named_at_once():
    sheets = OrderSheets(PROBLEM, METRIC)
    sheets.apply_windows(edited(edited(sheets.windows(), 0, window_end="7:00"), 2, window_start="soon"))
    sheets.apply_boxes(edited(edited(sheets.boxes(), 1, width=0), 2, height=None))
    assert sheets.mistakes == [
        "Studio: A: its window ends before it starts.",
        'Stone yard: "soon" is not a time. Write it as 8:30 or 14:00.',
        "Мебель Łódź, crate: its width must be above zero, not 0.",
        "Stone yard, slab: its height is empty.",
    ]


def test_a_late_order_takes_its_place_from_its_first_row():
    first = {"customer": "Café", "y": 52.2, "x": 5.1, "window_end": "12:00", **SOFA}
    sheets = with_late(first, {}, {"customer": "Café", "quantity": 2, **SOFA})
    late, sofa = sheets.customers["Café"], Item(id="sofa", length=2000, width=905, height=800, weight=40)
    assert (late.x, late.y, late.window_end, sheets.mistakes) == (5.1, 52.2, 720, [])
    assert late.items == (sofa, replace(sofa, id="sofa (2)", quantity=2))


def test_a_known_name_adds_boxes_but_with_a_place_it_is_a_new_stop():
    sheets = with_late({"customer": "stone yard", **SOFA}, {"customer": "B", "y": 52, "x": 5, **SOFA})
    assert list(sheets.customers["C"].items_by_id) == ["slab", "sofa"]
    assert sheets.customers["B"] == PROBLEM.customers_by_id["B"]
    assert sheets.customers["B (2)"].x == 5


@pytest.mark.parametrize(
    ("row", "mistake"),
    [
        (SOFA, "needs a customer's name"),
        ({"customer": "Café", **SOFA}, "needs a latitude and a longitude"),
        ({"customer": "Café", "y": 52, **SOFA}, "needs a latitude and a longitude"),
        ({"customer": "Café", "y": 152, "x": 5, **SOFA}, "from -90 to 90"),
        ({"customer": "Café", "y": 52, "x": 5}, "length is empty"),
        ({"customer": "Stone yard", **SOFA, "weight": None}, "weight is empty"),
        ({"customer": "Studio", **SOFA}, "several customers"),
    ],
)
def test_an_incomplete_late_order_says_what_it_lacks(row, mistake):
    sheets = with_late(row)
    assert mistake in sheets.mistakes[0]
    assert sheets.customers == PROBLEM.customers_by_id


def test_a_late_order_of_a_known_article_needs_no_sizes():
    washer = Product(length=600, width=610, height=850, weight=72, stackable=False)
    sheets = OrderSheets(PROBLEM, METRIC, {"WM-8": washer})
    rows = sheets.late_orders()
    for row, article in enumerate(["WM-8", CRATE.id, "unheard of"]):
        edited(rows, row, customer="A", item=article)
    sheets.apply_late_orders(edited(rows, 0, weight=70))
    first, second = sheets.customers["A"].items[-2:]
    assert (first.width, first.weight, first.stackable) == (610, 70, False)
    assert (second.volume, second.weight, second.quantity) == (CRATE.volume, CRATE.weight, 1)
    assert sheets.mistakes == ["Late orders, row 3: its length is empty."]


@pytest.mark.parametrize(("price", "together"), [(None, None), (15, 55)])
def test_a_second_order_for_a_stop_keeps_the_first(price, together):
    first = replace(PROBLEM.customers[0], order_id="SO-1", notes="Ring twice", carrier_cost=40)
    sheets = OrderSheets(replace(PROBLEM, customers=(first,)), METRIC)
    row = {"customer": "A", "order_id": "SO-2", "notes": "Back door", "carrier_cost": price, **SOFA}
    sheets.apply_late_orders(pd.DataFrame([row]).reindex(columns=sheets.late_orders().columns))
    stop = sheets.customers["A"]
    assert (stop.order_id, stop.notes, stop.carrier_cost) == ("SO-1, SO-2", "Ring twice; Back door", together)
    assert [item.order_id for item in stop.items] == ["SO-1", "SO-2"]
