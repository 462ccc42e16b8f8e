"""Goods and trucks that are known by a volume, a weight, pallets, loading metres, a count or not at all."""

import pytest

from solver import Vehicle
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.reading.choices import Choices
from stowroute.reading.purposes import FOR_ROUTES
from stowroute.reading.setup import Setup, dumps, loads
from stowroute.ui.trucks.records import read_records, record_of
from tests.stowroute.reading.sheets import boxes, day, names, question, read

VAN = "Vehicle,Count,Capacity m3,Capacity kg\nVan,3,12,1100"
BY_WEIGHT = "Vehicle,Payload\nVan,1000"
PLACES = "Vehicle,Pallet places,Payload\nRigid,15,9000"
MEASURED = "Vehicle,Length,Width,Height,Payload\nVan,340,175,190,1100"
MIXED = "Customer,X,Y,Item,Qty,L,W,H,Weight,Volume m3\nAsh,1,0,Washer,2,60,60,85,70,\n"


def orders(headers, *rows):
    return "\n".join([f"Customer,X,Y,{headers}", *(f"Shop {n},{n},0,{row}" for n, row in enumerate(rows, 1))])


def items(*files, **more):
    return [item for customer in day(*files, **more).customers for item in customer.items]


def warnings(*files, **more):
    reading = read(*files, **more)
    assert reading.problem, reading.findings
    return " ".join(map(str, reading.findings.warnings))


@pytest.mark.parametrize(
    ("header", "cell", "volume"),
    [
        ("Volume m3", "2.5", 2.5),
        ("Volume (m³)", "2.5", 2.5),
        ("CBM", "2.5", 2.5),
        ("m3", "2.5", 2.5),
        ("Cube", "2.5 m3", 2.5),
        ("Total CBM", "2.5", 2.5),
        ("Order volume", "2.5", 2.5),
        ("Volume (litres)", "2500", 2.5),
        ("Litres", "2500", 2.5),
        ("Volume", "2500 l", 2.5),
        ("Volume cm3", "2500000", 2.5),
        ("Cubic feet", "100", 2.8317),
        ("Volume (cu ft)", "100", 2.8317),
        ("Cubic metres", "2.5", 2.5),
        ("Demand (m3)", "2.5", 2.5),
    ],
)
def test_a_volume_in_any_unit(header, cell, volume):
    (item,) = items(orders(f"{header},Weight kg", f"{cell},300"), fleet=VAN)
    assert (item.piece_volume, item.weight) == (pytest.approx(volume, abs=1e-4), 300)
    assert not item.is_measured


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Capacity m3", "12", "max_volume", 12),
        ("Max volume (l)", "12000", "max_volume", 12),
        ("CBM", "12", "max_volume", 12),
        ("Load volume", "12 m³", "max_volume", 12),
        ("Pallet places", "15", "max_pallets", 15),
        ("Capacity (pallets)", "15", "max_pallets", 15),
        ("Pallets", "15", "max_pallets", 15),
        ("LDM", "13.6", "max_loading_metres", 13.6),
        ("Max loading meters", "13.6", "max_loading_metres", 13.6),
        ("Max parcels", "120", "max_units", 120),
        ("max_units", "120", "max_units", 120),
    ],
)
def test_a_trucks_capacities(header, cell, field, value):
    (truck,) = day(orders("Weight", "300"), fleet=f"Vehicle,Payload,{header}\nVan,1000,{cell}").fleet
    assert (getattr(truck, field), truck.payload, truck.is_measured) == (value, 1000, False)


@pytest.mark.parametrize("header", ["LDM", "Loading metres", "Lademeter", "loading_metres", "Load meters"])
def test_loading_metres_are_the_lines(header):
    (item,) = items(orders(f"{header},Cartons,Total weight", "2.4,6,600"), fleet=MEASURED)
    assert (item.loading_metres, item.quantity, item.weight) == (2.4, 6, 100)


def test_pallets_go_against_places_with_no_question():
    whole, half = items(orders("Pallets,Weight", "9,2700", "0.5,100"), fleet=PLACES)
    assert (whole.pallets, whole.quantity, whole.weight, whole.is_measured) == (9, 9, 300, False)
    assert (half.pallets, half.quantity, half.weight) == (0.5, 1, 100)


def test_without_places_a_pallets_size_is_asked_or_waived():
    table = orders("Pallets,Weight", "2,600")
    assert question(table, fleet=MEASURED).answers[-1].value == "places"
    assert [(i.pallets, i.is_measured) for i in items(table, fleet=MEASURED, pallet="places")] == [(2, False)]
    assert [(i.pallets, i.length) for i in items(table, fleet=MEASURED, pallet="120x80x150")] == [(0, 1200)]


def test_measured_pallets_still_count_against_stated_places():
    (item,) = items(orders("Pallets,L,W,H,Weight", "4,120,80,150,300"), fleet=PLACES)
    assert (item.quantity, item.pallets, item.length) == (4, 4, 1200)


def test_an_order_mixes_measured_lines_with_others():
    washers, spares = items(MIXED + "Ash,1,0,Spares,1,0,0,0,40,0.5", fleet=MEASURED)
    assert (washers.length, washers.piece_volume, spares.length, spares.piece_volume) == (600, 0, 0, 0.5)


@pytest.mark.parametrize("sizes", ["60,,", "60,60,", "TBC,,", "60,60,TBC"])
def test_some_sizes_are_an_error_even_beside_a_volume(sizes):
    assert {e.row for e in read(MIXED + f"Ash,1,0,Spares,1,{sizes},40,0.5").findings.errors} == {3}


def test_a_line_among_measured_ones_must_say_its_bulk():
    assert [error.row for error in read(MIXED + "Ash,1,0,Spares,1,,,,,").findings.errors] == [3]
    weighed = MIXED + "Ash,1,0,Spares,1,,,,40,"
    assert "row 3" in question(weighed, fleet=MEASURED).about.message
    assert "row 3" in warnings(weighed, fleet=MEASURED, noted={"no-room": "yes"})


def test_beside_sizes_a_volume_is_only_carried():
    (item,) = boxes("Item,L,W,H,Weight,CBM\nWasher,60,60,85,70,0.31")
    assert (item.piece_volume, item.extras) == (0, {"CBM": "0.31"})


def test_stops_alone_are_a_day():
    reading = read(
        orders("Time at stop", "30", "30") + "\nDepot,0,0,", fleet="Vehicle,Max stops\nVan,2", depot=None
    )
    assert [(c.id, c.box_count, c.weight) for c in reading.problem.customers] == [
        ("Shop 1", 1, 0),
        ("Shop 2", 1, 0),
    ]
    assert any("Nothing is known of the goods" in note.message for note in reading.findings.assumptions)


def test_a_named_depot_and_a_demand_of_nothing_are_no_orders():
    assert names(orders("Time at stop", "", "30"), depot="Shop 1") == ["Shop 2"]
    assert names(orders("Demand (kg)", "0", "30"), fleet=BY_WEIGHT) == ["Shop 2"]


def test_an_empty_demand_is_neither_dropped_nor_passed_over():
    assert "row 2" in question(orders("Demand (kg)", "", "30"), fleet=BY_WEIGHT).about.message


def test_beside_a_table_of_items_a_customer_without_any_gets_no_stop():
    problem = day("Customer,Weight kg\nShop 1,50", customers=orders("Phone", "", ""), fleet=BY_WEIGHT)
    assert [customer.id for customer in problem.customers] == ["Shop 1"]


@pytest.mark.parametrize(
    ("table", "fleet"),
    [
        (orders("Volume m3", "5"), BY_WEIGHT),
        (orders("Pallets", "5"), BY_WEIGHT),
        (orders("Weight kg", "500"), "Vehicle,Pallet places\nRigid,15"),
        (orders("Cartons", "5"), VAN),
        (orders("Cartons", "5"), None),
        (orders("Time at stop", "5"), VAN),
        (orders("L,W,H", "60,60,85"), "Vehicle,Count\nVan,2"),
        (orders("Volume m3", "5"), "Vehicle,Capacity m3,Payload\nVan,12,900\nCar,,400"),
    ],
)
def test_a_load_that_nothing_limits_is_a_doubt(table, fleet):
    assert "nothing limits a load" in question(table, fleet=fleet).about.message
    assert day(table, fleet=fleet, noted={"no-limit": "yes"})


@pytest.mark.parametrize(
    ("table", "fleet", "told"),
    [
        (
            orders("Volume m3,Weight kg", "5,300"),
            BY_WEIGHT,
            "give volume, but no limit on that is given for Van",
        ),
        (orders("Weight kg", "300"), VAN, "the volume of Van cannot be checked"),
        (orders("Volume m3", "5"), VAN, "the payload of Van cannot be checked"),
        (orders("Weight kg", "300"), MEASURED, "nothing shows that the goods fit"),
        (orders("L,W,H,Weight", "60,60,85,70"), VAN, "boxes are not placed"),
    ],
)
def test_a_measure_that_only_one_side_has_is_told(table, fleet, told):
    assert told in warnings(table, fleet=fleet)


def test_measures_that_match_get_no_remark():
    assert not warnings(orders("Volume m3,Weight kg", "5,300"), fleet=VAN, stop_minutes=10)
    assert not warnings(orders("Parcels", "5"), fleet="Vehicle,Max parcels\nVan,90", stop_minutes=10)


@pytest.mark.parametrize(
    ("headers", "rows", "totals"),
    [
        ("Qty,Unit weight", ("4,10", "2,30"), [40, 60]),
        ("Qty,Total weight", ("4,10", "2,30"), [10, 30]),
        ("SKU,Qty,Weight", ("A,4,10", "A,2,10"), [40, 20]),
        ("SKU,Qty,Weight", ("A,4,40", "A,2,20"), [40, 20]),
        ("Qty,Weight,Total weight", ("4,10,40", "2,30,60"), [40, 60]),
    ],
)
def test_the_file_shows_whose_a_weight_is(headers, rows, totals):
    assert [c.weight for c in day(orders(headers, *rows), fleet=BY_WEIGHT).customers] == totals


@pytest.mark.parametrize(
    ("headers", "row", "until_answered"),
    [("Parcels,Weight", "4,100", 100), ("SKU,Qty,Weight", "A,4,100", 400)],
)
def test_else_it_is_a_doubt(headers, row, until_answered):
    table = orders(headers, row)
    assert day(table, fleet=BY_WEIGHT, strict=False).customers[0].weight == until_answered
    answers = question(table, fleet=BY_WEIGHT).answers
    answered = (day(table, fleet=BY_WEIGHT, column={key: value}) for _, key, value in answers)
    assert sorted(problem.customers[0].weight for problem in answered) == [100, 400]


def test_rows_with_sizes_show_whose_a_volume_is():
    table = MIXED.replace("70,\n", "70,0.612\n") + "Elm,2,0,Bedding,4,,,,9,2"
    assert items(table, fleet=MEASURED)[1].piece_volume == 0.5


def test_a_figure_that_repeats_on_an_orders_lines_is_asked_about():
    table = "Order,Customer,X,Y,SKU,Weight\n1,Ash,1,0,A,90\n1,Ash,1,0,B,90\n2,Elm,2,0,A,40"
    assert len(question(table, fleet=BY_WEIGHT).answers) == 3
    assert [c.weight for c in day(table, fleet=BY_WEIGHT, strict=False).customers] == [90, 40]


@pytest.mark.parametrize("headers", ["Volume,Weight kg", "Volume,Weight lb"])
def test_a_volume_in_an_unlikely_unit_is_a_doubt(headers):
    asked = question(orders(headers, "2500,300" if "kg" in headers else "40,600"), fleet=VAN)
    assert [remedy.label for remedy in asked.remedies][:2] == [
        "Volumes are in litres",
        "Volumes are in cubic feet",
    ]


def test_products_may_give_only_a_volume_or_a_weight():
    table = orders("SKU,Qty", "A,3")
    (item,) = items(table, products="SKU,Volume m3,Weight\nA,0.2,9", fleet=VAN)
    assert (item.piece_volume, item.weight, item.quantity) == (0.2, 9, 3)
    assert items(table, products="SKU,Weight\nA,9", fleet=BY_WEIGHT)[0].weight == 9
    assert read(table, products="SKU,Weight\nB,9", fleet=BY_WEIGHT).unknown_articles == {"A": ""}


def test_pieces_without_sizes_are_not_boxes_for_the_limit():
    assert items(orders("Qty,Total weight", "250000,500"), fleet=BY_WEIGHT)[0].quantity == 250_000


def test_a_collection_needs_no_more_than_a_delivery_has():
    _, back = items(orders("Job type,Weight kg", "Delivery,50", "Collection,80"), fleet=BY_WEIGHT)
    assert (back.collect, back.weight) == (True, 80)
    assert [item.collect for item in items(orders("Job type", "Delivery", "Collection"))] == [False, True]


def test_the_stand_in_truck_is_large_enough():
    assert day(orders("LDM,Weight", "8.4,2000")).fleet[0].name == "13.6 m trailer"
    assert day(orders("Volume m3,Weight", "8.4,2000")).fleet[0].name == "7.5 t box"


def test_a_truck_among_measured_ones_needs_sizes_or_a_capacity():
    assert read(orders("Weight", "5"), fleet=MEASURED + "\nCar,,,,").findings.errors[0].row == 3
    assert len(day(orders("Weight", "5"), fleet=MEASURED + "\nCar,,,,400").fleet) == 2


def test_goods_without_sizes_are_read_for_loading():
    found = boxes("Item,Qty,Unit volume,Unit weight\nCups,40,0.07,8", fleet=VAN)
    assert [(item.id, item.quantity, item.piece_volume) for item in found] == [("Cups", 40, 0.07)]


@pytest.mark.parametrize("units", [METRIC, IMPERIAL])
def test_the_fleet_editor_and_the_setup_keep_capacities(units):
    truck = Vehicle(name="Van", max_volume=12.345, max_pallets=4, max_loading_metres=3.3, max_units=90)
    assert read_records([record_of(truck, units)], {"Van": truck}, units, FOR_ROUTES)[0] == (truck,)
    (typed,) = read_records([record_of(truck, units)], {}, units, FOR_ROUTES)[0]
    assert (typed.max_volume, typed.max_loading_metres) == pytest.approx((12.345, 3.3), abs=0.02)
    setup = Setup(fleet=(truck,), habits=Choices(pallet="places"))
    assert loads(dumps(setup), "setup.json") == setup


def test_a_volume_is_the_same_lines_as_the_weight_beside_it():
    table = orders("Qty,Weight,Volume", "10,120,1.5", "4,50,0.6")
    assert question(table, fleet=VAN).about.column == "Weight"
    for field, volume in (("line_weight", 0.15), ("weight", 1.5)):
        assert items(table, fleet=VAN, column={"Weight": field})[0].piece_volume == volume


@pytest.mark.parametrize("second", ["3", ""])
def test_an_orders_pallets_may_stand_on_each_of_its_lines_or_on_the_first(second):
    table = f"Order,Customer,X,Y,SKU,Qty,Pallets\n1,Ash,1,1,A,10,3\n1,Ash,1,1,B,20,{second}\n"
    table += f"2,Elm,2,1,A,1,2\n2,Elm,2,1,C,3,{second and 2}"
    _, key, value = read(table, fleet=PLACES).findings.questions[0].answers[1]
    problem = day(table, fleet=PLACES, column={key: value})
    assert [sum(item.pallets for item in c.items) for c in problem.customers] == pytest.approx([3, 2])


def test_a_quantity_may_be_in_kilograms_or_cubic_metres():
    found = items(orders("Item,Qty,Unit", "Sand,500,kg", "Gravel,0.4,t"), fleet=BY_WEIGHT)
    assert [(item.quantity, item.weight) for item in found] == [(1, 500), (1, 400)]
    assert items(orders("Qty,Unit", "2.5,m3"), fleet=VAN)[0].piece_volume == 2.5


def test_a_cell_may_name_its_own_measure():
    problem = day(orders("Pallets", "4 pallets"), fleet="Vehicle,Pallet places,Capacity\nRigid,15 plts,40 m3")
    assert (problem.customers[0].items[0].pallets, problem.fleet[0].max_pallets) == (4, 15)
    assert problem.fleet[0].max_volume == 40


def test_volumes_that_are_mostly_faulty_are_errors_and_not_ignored():
    reading = read(orders("Volume m3,Weight", "TBC,9", "tbc,9", "1,9"), fleet=VAN)
    assert [error.row for error in reading.findings.errors] == [2, 3]


def test_a_truck_without_the_others_capacity_is_a_doubt():
    table, fleet = orders("Pallets,Weight", "2,90"), "Vehicle,Payload,Pallets\nVan,1000,4\nCar,300,"
    assert "on Car" in question(table, fleet=fleet).about.message
    assert read(table, fleet=fleet + "0").findings.errors[0].row == 3
