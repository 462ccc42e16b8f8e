"""The editors of load units, compartments and products keep what was not edited."""

from dataclasses import replace

import pytest

from solver import Compartment, Temperature
from solver.for_app import USUAL_UNITS
from stowroute.common.errors import InputError
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.reading import demos
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.presets import PRESETS
from stowroute.reading.purposes import FOR_ROUTES
from stowroute.ui import state
from stowroute.ui.day_summary import day_in_words
from stowroute.ui.orders.product_grid import _as_edited
from stowroute.ui.trucks import load_units, records


@pytest.mark.parametrize("units", [METRIC, IMPERIAL])
def test_only_the_edited_cell_of_a_unit_changes(units):
    rows = [load_units.record_of(unit, units) for unit in USUAL_UNITS]
    rows[0] |= {"stackable": True, "max_weight": None}
    read, findings = load_units.read_records([*rows, {}], USUAL_UNITS, units)
    assert read == (replace(USUAL_UNITS[0], stackable=True, max_weight=float("inf")), *USUAL_UNITS[1:])
    assert not findings.errors


@pytest.mark.parametrize("units", [METRIC, IMPERIAL])
def test_compartments_and_containers_pass_through_the_truck_table(units):
    parts = (
        Compartment(temperature=Temperature.FROZEN, length=3005),
        Compartment(temperature=Temperature.AMBIENT),
    )
    truck = replace(PRESETS["40 ft container"], compartments=parts)
    (read,), _ = records.read_records([records.record_of(truck, units)], {}, units, FOR_ROUTES)
    assert (read.compartments, read.container) == (parts, True)


def edited(monkeypatch, product, **cells):
    monkeypatch.setattr(state, "units", lambda: METRIC)
    return _as_edited({"A": product}, {"edited_rows": {0: cells}, "deleted_rows": [], "added_rows": []}, ())[
        "A"
    ]


def test_a_products_need_follows_its_temperature(monkeypatch):
    milk = Product(implied_needs=("tail lift", "refrigerated"), load_unit="cage")
    assert edited(monkeypatch, milk, temperature="frozen").implied_needs == ("tail lift", "freezer")
    warm = edited(monkeypatch, milk, temperature=None, apart_from="paint; glue")
    assert (warm.implied_needs, warm.apart_from, warm.load_unit) == (
        ("tail lift",),
        ("paint", "glue"),
        "cage",
    )


def test_a_round_products_box_follows_its_diameter(monkeypatch):
    drum = edited(monkeypatch, Product(), diameter=58, height=88)
    assert (drum.length, edited(monkeypatch, drum, diameter=60).width) == (580, 600)
    pipe = edited(monkeypatch, drum, height=None, length=300)
    assert (pipe.length, pipe.height, pipe.lies) == (3000, 580, True)
    with pytest.raises(InputError, match="either a height"):
        edited(monkeypatch, drum, length=300)


def test_the_summary_names_units_and_cold_goods_only_where_there_are_some():
    lines = day_in_words(demos.load("wholesale"), METRIC).splitlines()
    assert [line.partition(":")[0] for line in lines[1:]] == ["Picked onto", "Cold", "Trucks"]
    assert len(day_in_words(demos.load("small"), METRIC).splitlines()) == 2
