"""Drums stand, and pipes lie."""

import pytest

from tests.stowroute.reading.goods.lines import error, items

DRUM, PIPE = (580, 580, 880, 580, False), (5600, 220, 220, 220, True)


def shapes(*tables):
    return [(i.length, i.width, i.height, i.diameter, i.lies) for i in items(*tables)]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Item,Diameter,Length,Height|Drum,58,,88|Pipe,22,560,", [DRUM, PIPE]),
        ("Item,Ø (mm),Height|Drum,580,880", [DRUM]),
        ("Item,Durchmesser,Länge|Pipe,Ø 220 mm,5.6 m", [PIPE]),
        (
            "Item,L,W,H,Dia|Drum,58,58,88,58|Pipe,560,22,22,22|Box,40,30,20,",
            [DRUM, PIPE, (400, 300, 200, 0, False)],
        ),
        ("Item,Dimensions|Drum,Ø58 x 88|Pipe,Ø220 x 5600 mm", [DRUM, PIPE]),
        ("Item,Dimensions|Drum,H88 x dia 58|Coil,Ø58 x L88", [DRUM, (880, 580, 580, 580, True)]),
    ],
)
def test_a_height_stands_and_a_length_lies(table, expected):
    assert shapes(table) == expected


def test_a_product_is_round_unless_its_line_gives_a_box():
    products = "SKU,Diameter,Length,Height,Weight|PIPE,22,560,,90|DRUM,58,,88,185"
    lines = "Customer,X,Y,SKU,Qty,L,W,H|Ash,1,1,PIPE,1,,,|Ash,1,1,DRUM,1,,,|Elm,2,2,DRUM,1,60,60,95"
    assert shapes(lines, products) == [PIPE, DRUM, (600, 600, 950, 0, False)]


def test_a_diameter_that_only_describes_is_carried_along():
    (table,) = items("Item,L,W,H,Weight,Diameter (mm)|Table,125,125,15,30,1200")
    assert (table.length, table.diameter, table.extras) == (1250, 0, {"Diameter (mm)": "1200"})


@pytest.mark.parametrize("sides", ["70,88", ","])
def test_both_a_length_and_a_height_or_neither_are_refused(sides):
    assert "either a height" in error(f"Item,Diameter,Length,Height|Drum,58,{sides}|Keg,40,,53").message
