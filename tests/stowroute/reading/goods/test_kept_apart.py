"""Groups, goods that are kept apart from them, and hazard classes."""

from itertools import combinations

import pytest

from tests.stowroute.reading.goods.lines import CARTONS, error, items, warnings
from tests.stowroute.reading.tables.inline_tables import question, read, with_column

CHEMICALS = "Item,L,W,H,Weight|Thinner,40,30,20,9|Bleach,40,30,20,9|Acid,40,30,20,9|Rice,40,30,20,9"


def clashes(*tables, **more):
    """The pairs of items that the solver keeps apart."""
    return [
        f"{a.id}+{b.id}"
        for a, b in combinations(items(*tables, **more), 2)
        if any(x.names & {name.casefold() for name in y.apart_from} for x, y in ((a, b), (b, a)))
    ]


@pytest.mark.parametrize("header", ["Do not load with", "Keep apart from", "Nicht zusammen mit"])
def test_goods_are_kept_apart_by_group_or_by_article(header):
    table = with_column(CHEMICALS, "Product group: solvent/oxidiser/acid/food; dry")
    table = with_column(table, f"{header}: Oxidiser; food//BLEACH/")
    assert clashes(table) == ["Thinner+Bleach", "Thinner+Rice", "Bleach+Acid"]


def test_a_line_that_is_renamed_or_described_is_still_meant():
    table = (
        "Customer,X,Y,SKU,Description,L,W,H,Job type,Do not load with|Ash,1,1,B1,Bleach,40,30,20,Swap,"
        "|Ash,1,1,B1,Bleach,60,40,20,Delivery,|Elm,2,2,T1,Thinner,40,30,20,Delivery,B1"
    )
    expected = ["B1+T1", "B1 (return)+T1", "B1 (2)+T1"]
    assert clashes(table) == clashes(table.removesuffix("B1") + "bleach") == expected


def test_a_group_alone_is_carried_along():
    (cola, _) = items(with_column(CARTONS, "Group: drinks/food"))
    assert (cola.group, cola.extras) == ("", {"Group": "drinks"})


def test_a_name_that_matches_nothing_is_pointed_out():
    assert '"oxidizer"' in warnings(with_column(CARTONS, "Do not load with: oxidizer/"))
    table = "Customer,X,Y,Item,L,W,H,Do not load with|Ash,1,1,Cola,40,30,20,Elm|Elm,2,2,Rice,40,30,20,"
    assert "not customers or orders" in question(table).about.message


def test_goods_cannot_be_kept_apart_from_themselves():
    found = error(with_column(with_column(CARTONS, "Group: drinks/food"), "Apart from: Drinks/"))
    assert (found.row, found.column, "its own article or group" in found.message) == (2, "Apart from", True)


@pytest.mark.parametrize(
    "column",
    [
        "ADR class: 3/5.1/8/",
        "IMDG: UN1263, Class 3, PG II/Class 5.1/8/non-hazardous",
        "Gefahrgutklasse: 3/5,1/8/-",
        "Class: 3/5.1/8/",
    ],
)
def test_hazard_classes_ask_which_are_kept_apart(column):
    table = with_column(CHEMICALS, column)
    asked = question(table)
    assert [word.text for word in asked.words] == ["3+5.1", "3+8", "5.1+8"]
    assert "no ruling on dangerous goods" in asked.about.message
    assert clashes(table, strict=False) == ["Thinner+Bleach", "Thinner+Acid", "Bleach+Acid"]
    said = {"5.1 + 3": "apart", "hazards:3+8": "together"}
    assert [word.text for word in question(table, word=said).words] == ["5.1+8"]
    assert clashes(table, word=said, noted={"hazards-together": "yes"}) == ["Thinner+Bleach"]


def test_a_class_joins_the_goods_own_group_and_may_have_a_second():
    table = with_column(CHEMICALS, "Hazard class: 3 (8)/5.1/8/")
    table = with_column(with_column(table, "Group: paint///"), "Apart from: ///paint")
    said = {"3+8": "apart", "3+5.1": "together", "5.1+8": "together"}
    assert clashes(table, word=said) == ["Thinner+Acid", "Thinner+Rice"]


def test_only_the_classes_of_ordered_products_are_asked_about():
    products = with_column(CHEMICALS.replace("Item", "SKU"), "ADR class: 3/5.1/8/")
    asked = question("Customer,X,Y,SKU,Qty|Ash,1,1,Thinner,1|Elm,2,2,Acid,1", products)
    assert ([word.text for word in asked.words], asked.about.source) == (["3+8"], "1.csv")


def test_an_answer_also_holds_for_a_class_that_a_late_order_may_bring():
    table, said = with_column(CARTONS, "ADR class: 3/"), {"hazards:3+5.1": "apart", "hazards:3+8": "together"}
    assert [item.apart_from for item in items(table, word=said)] == [("class 5.1",), ()]
    assert "class" not in warnings(table, word=said)


def test_one_class_is_a_doubt_that_leaves_its_column_read():
    table = with_column(CARTONS, "ADR class: 3/")
    (_, name, value) = question(table).answers[0]
    assert items(table, noted={name: value})[0].group == "class 3"


def test_a_yes_under_adr_is_still_a_need():
    reading = read(with_column(CARTONS, "ADR: yes/no"), "Vehicle,L,W,H,Has|Van,340,175,190,ADR")
    assert [customer.needs for customer in reading.problem.customers] == [("adr",), ()]


def test_the_class_still_rides_along_and_stays_on_its_own_line():
    table = "Order no,Customer,X,Y,Item,L,W,H,ADR class|1,Ash,1,1,Thinner,40,30,20,3|1,,,,Rice,40,30,20,"
    day = read(table, strict=False, driver_columns=("ADR class",)).problem
    assert [(i.group, i.extras) for i in day.customers[0].items] == [
        ("class 3", {"ADR class": "3"}),
        ("", {}),
    ]
    assert day.driver_extras == ("ADR class",)
