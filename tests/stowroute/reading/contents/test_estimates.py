"""Articles that nobody has measured: a guess for today, and which to measure first."""

import pytest

import stowroute
from stowroute.reading.articles_to_measure import articles_to_measure, measuring_in_words
from stowroute.reading.contents.goods.catalogue import better_known
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.setup import Setup, dumps, loads
from stowroute.reading.summary import summarise
from tests.stowroute.reading.sheets import day, read

PRODUCTS = (
    "SKU,Description,L,W,H,Weight\nWM-7,Washer 7 kg,60,60,80,60\nWM-8,Washer 8 kg,60,60,90,70\n"
    "SO-1,Sofa,200,90,80,50\nKE-1,Kettle,20,20,30,1\nXX-1,Broken,TBC,1,1,1"
)
ORDERS = "Customer,X,Y,SKU,Description,Qty\nAsh,1,0,SO-1,Sofa,1\nAsh,1,0,WM-9,Washer 9 kg,2"


def test_an_unknown_article_is_refused_until_it_is_estimated_from_its_like():
    reading = read(ORDERS, products=PRODUCTS)
    assert reading.can_estimate and "--estimate" in reading.findings.errors[0].flag
    reading = read(ORDERS, products=PRODUCTS, estimate=True)
    sofa, washer = reading.problem.customers[0].items
    assert (washer.estimated, washer.piece_volume, washer.weight, washer.length) == (
        ("volume", "weight"),
        0.306,
        65,
        0,
    )
    assert not sofa.estimated
    assert '"WM-9" is estimated at 0.306 m³ and 65 kg a piece, going by WM-7, WM-8.' in map(
        str, reading.findings.assumptions
    )


def test_a_known_weight_is_kept_and_scales_the_guess():
    table = "Customer,X,Y,SKU,Description,Unit weight\nAsh,1,0,SO-2,Corner sofa,100"
    (item,) = day(table, products=PRODUCTS, estimate=True).customers[0].items
    assert (item.weight, item.piece_volume) == (100, 2.88)


def test_with_nothing_to_go_by_nothing_is_made_up():
    reading = read(ORDERS, estimate=True, strict=False)
    assert not reading.can_estimate
    assert not any(item.estimated or item.volume for item in reading.problem.customers[0].items)


def test_an_estimate_is_not_remembered_and_real_sizes_replace_it():
    reading = read(ORDERS, products=PRODUCTS, estimate=True)
    learned = Setup().learning(reading.choices, reading.files)
    assert read(ORDERS, products=PRODUCTS, setup=learned).problem is None
    measured = Setup(products={"WM-9": Product(length=640, width=660, height=880, weight=72)})
    washer = day(ORDERS, products=PRODUCTS, setup=measured, estimate=True).customers[0].items[1]
    assert (washer.estimated, washer.length, washer.weight) == ((), 640, 72)


def test_entered_sizes_win_over_a_listed_volume_and_outlast_it():
    kept = {"A": Product(length=500, width=400, height=300)}
    table, listed = "Customer,X,Y,SKU,Qty\nAsh,1,0,A,1", "SKU,Volume m3,Weight\nA,0.07,9"
    (item,) = day(table, products=listed, setup=Setup(products=kept)).customers[0].items
    assert (item.length, item.weight) == (500, 9)
    merged = better_known(kept, {"A": Product(volume=0.07, weight=9)})
    assert (merged["A"].length, merged["A"].weight) == (500, 9)
    assert loads(dumps(Setup(products=merged)), "setup.json").products == merged


def test_the_library_estimates_too(tmp_path):
    for name, text in (("orders.csv", ORDERS), ("products.csv", PRODUCTS)):
        (tmp_path / name).write_text(text)
    files = sorted(tmp_path.iterdir())
    with pytest.raises(stowroute.InputError, match="estimate"):
        stowroute.read(*files, depot=(0, 0), on_warning=print)
    assert (
        stowroute.read(*files, depot=(0, 0), estimate=True, on_warning=print).customers[0].items[1].estimated
    )


def test_the_few_articles_with_most_of_the_unmeasured_volume_come_first():
    rows = ["Ash,1,0,Duvet,5,,,,1", "Elm,2,0,Duvet,1,,,,1", "Elm,2,0,Rug,3,,,,1", "Elm,2,0,Lamp,2,,,,0.5"]
    reading = read("\n".join(["Customer,X,Y,Item,Qty,L,W,H,Unit volume", "Ash,1,0,Sofa,9,200,90,80,", *rows]))
    found = articles_to_measure(reading.problem)
    assert [(each.article, each.pieces, each.share) for each in found] == [("Duvet", 6, 0.6), ("Rug", 3, 0.3)]
    assert "90 % of the unmeasured volume" in measuring_in_words(found)
    assert summarise(reading.problem, reading)["measure_first"][0]["article"] == "Duvet"


@pytest.mark.parametrize("columns", ["L,W,H\nAsh,1,0,60,60,85", "Volume m3\nAsh,1,0,2"])
def test_measured_or_nameless_goods_get_no_advice(columns):
    reading = read(f"Customer,X,Y,{columns}")
    assert "measure_first" not in summarise(reading.problem, reading)


def test_only_the_articles_that_were_asked_about_are_estimated():
    table = ORDERS + "\nAsh,1,0,WM-88,Washer,1"
    reading = read(table, products=PRODUCTS, estimate=True, estimate_only=("WM-9",))
    assert list(reading.unknown_articles) == ["WM-88"]


def test_a_table_of_stops_gets_no_guessed_goods():
    setup = Setup(products={"WM-7": Product(length=600, width=600, height=800, weight=60)})
    (item,) = day("Customer,X,Y,Time at stop\nAsh,1,0,30", setup=setup, estimate=True).customers[0].items
    assert not (item.volume or item.weight or item.estimated)


def test_stops_beside_another_days_orders_are_a_doubt():
    stops = "customer_id,x,y,service_minutes\nElm,5,5,30\nOak,6,6,30"
    reading = read(ORDERS.rpartition("\n")[0], products=PRODUCTS, customers=stops, strict=False)
    assert ["None of these stops" in str(doubt.about) for doubt in reading.findings.serious] == [True]
