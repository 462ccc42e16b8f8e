"""What may be goods, a weight or a limit is asked about, and the answers give the right day."""

import pytest

from tests.stowroute.reading.tables.inline_tables import question, read, totals, with_column

ORDERS = "Customer,X,Y,Item,Qty,L,W,H,Weight|Ash,1,1,Desk,2,60,40,40,10|Elm,2,2,Chair,3,60,40,40,10"
VAN = "Vehicle,Count,L,W,H,Payload|Van,2,340,175,190,700|Luton,1,400,200,200,1100"
LINES, COUNTED = "Customer,X,Y,SKU,Description,Qty|Ash,1,1,P1,Pipe,8|Ash,1,1,F2,", "Vehicle,Max units|Van,99"


def answered(*tables, meaning, **said):
    """The choice of columns after the first answer with this meaning."""
    answers = (answer for each in read(*tables, **said).findings.questions for answer in each.answers)
    return {**said.get("column", {}), next(key for _, key, value in answers if value == meaning): meaning}


def items(*tables, **more):
    return [item for customer in read(*tables, **more).problem.customers for item in customer.items]


@pytest.mark.parametrize(
    "line", ["Fitting 3/4 in,1", "Assembly 0815,1", "Connection,2", "Connection for hose,1", "Assembly,30"]
)
def test_a_service_that_could_be_goods_is_asked_about_and_loaded(line):
    assert question(LINES + line, COUNTED).words[0].text == "F2"
    assert totals(LINES + line, COUNTED, strict=False)[0] == 8 + int(line.split(",")[1])


@pytest.mark.parametrize("line", ["Assembly,8", "2 man assembly,1", "Discount 10,1", "Mileage charge,40"])
def test_a_plain_service_is_not(line):
    assert totals(LINES + line, COUNTED)[0] == 8


def test_an_unknown_line_type_without_sizes_is_a_question():
    orders = "Customer,X,Y,Line type,Item,Qty,L,W,H|Ash,1,1,Item,Desk,2,60,40,40|Ash,1,1,Crew,Joiner,3,,,"
    assert not read(orders).findings.errors
    assert question(orders).words[0].text == "Crew"
    assert totals(orders, word={"Crew": "service"})[0] == 2


def test_figures_that_the_boxes_could_weigh_are_asked_about():
    orders = "Customer,X,Y,Qty,L,W,H|Ash,1,1,1,120,80,100|Elm,2,2,1,120,80,100"
    weighed = with_column(orders, "Teža: 450/380")
    assert totals(weighed, VAN, column=answered(weighed, VAN, meaning="weight")) == (2, 830)
    for column in ("Dept: 3/7", "Konto: 40100/40200"):
        assert totals(with_column(orders, column), VAN) == (2, 0)


@pytest.mark.parametrize("headers", ["Max weight kg,Tare kg", "GVW,Kerb weight"])
@pytest.mark.parametrize(("meaning", "payload"), [("gross_weight", 1100), ("payload", 3500)])
def test_a_gross_weight_less_the_tare_is_offered_as_the_payload(headers, meaning, payload):
    fleet = f"Vehicle,L,W,H,{headers}|Van,340,175,190,3500,2400"
    assert read(ORDERS, fleet, strict=False).problem.fleet[0].payload == 1100
    column = answered(ORDERS, fleet, meaning=meaning)
    assert read(ORDERS, fleet, column=column).problem.fleet[0].payload == payload


def test_a_payload_beside_a_tare_stands():
    assert read(ORDERS, with_column(VAN, "Tare: 600")).problem.fleet[0].payload == 700


@pytest.mark.parametrize(
    ("header", "column"), [("Tonnes", {}), ("Tonnes", {"Tonnes": "line_weight"}), ("t", {"t": "line_weight"})]
)
def test_a_header_that_is_a_unit_keeps_it(header, column):
    assert (
        totals(f"Customer,X,Y,{header}|Ash,1,1,8.5", "Vehicle,Payload|Tipper,9000", column=column)[1] == 8500
    )


def test_tons_are_asked_about():
    asked = question("Customer,X,Y,Tons|Ash,1,1,8", "Vehicle,Payload|Tipper,9000", column={"Tons": "weight"})
    assert "weight_t" in [answer.value for answer in asked.answers]


def test_two_columns_of_pallets_are_added_up():
    tables = (
        "Customer,X,Y,Dry pallets,Wet pallets|Ash,1,1,4,5|Elm,2,2,,2.5",
        "Vehicle,Skid positions|Rigid,15",
    )
    column = answered(*tables, meaning="pallets", column=answered(*tables, meaning="pallets"))
    assert [item.pallets for item in items(*tables, column=column)] == [9, 2.5]


def test_loading_metres_and_minutes_are_among_the_answers():
    tables = "Customer,X,Y,LM,KG,Dauer|Ash,1,1,2.4,600,00:30", "Vehicle,LM,KG|Rigid,7.2,9000"
    column = {}
    for meaning in ("max_loading_metres", "loading_metres", "service_minutes"):
        column = answered(*tables, meaning=meaning, column=column)
    problem = read(*tables, column=column).problem
    (stop,), (truck,) = problem.customers, problem.fleet
    assert (stop.items[0].loading_metres, stop.service_minutes, truck.max_loading_metres) == (2.4, 30, 7.2)


def test_plain_headers_are_read():
    orders = "Customer,X,Y,Litres ordered,Visit duration|Ash,1,1,7500,00:30:00"
    problem = read(orders, "Véhicule,Nombre,Volume,Max drops per day|Citerne,3,9,20").problem
    (stop,), (truck,) = problem.customers, problem.fleet
    assert (stop.items[0].piece_volume, stop.service_minutes, truck.count, truck.max_stops) == (
        7.5,
        30,
        3,
        20,
    )


def test_cases_beside_pallets_matter_only_if_pieces_are_limited():
    orders, fleet = "Customer,X,Y,Cases,Pallets|Ash,1,1,360,9", "Vehicle,Pallet places|Rigid,15"
    assert items(orders, fleet)[0].pallets == 9
    assert question(orders, with_column(fleet, "Max cases: 300")).about.column == "Cases"


@pytest.mark.parametrize(
    "column",
    [
        "Place of loading: Leeds/Hull",
        "Lieu de chargement: Lyon/Lille",
        "Varasto: Turku DC/Oulu DC",
        "Yksikkö: CS/EA",
        "Spare cartons: 4/6",
        "Qty billed: 1/3",
        "Plus: 2 x stool/",
        "Rebooked for: 2027-01-08/",
        "Class: 3/8",
        "Hazardous: yes/no",
        "Zufahrt: max 7.5t/",
        "Approach: No artics/Van only",
        "Max truck length: 8/12",
        "Siesta: 13-15/",
        "Stan: Anulowane/Otwarte",
    ],
)
def test_what_may_change_an_order_is_a_question(column):
    asked = question(with_column(ORDERS, column)).about
    assert asked.column == column.partition(":")[0] or "adr" in asked.message


@pytest.mark.parametrize(
    "column",
    [
        "Rev: 1/2",
        "Class: 1/8",
        "Stock location: Rack A/Mezzanine",
        "Ship via: Road/Own fleet",
        "Packaging: Carton/Bag",
        "Summary: 2 x desk/3 x chair",
        "Age: 11-13/12-14",
        "Free of charge: 1/0",
        "Access: Side gate/",
    ],
)
def test_what_ordinary_exports_hold_is_none(column):
    assert totals(with_column(ORDERS, column)) == (5, 50)


@pytest.mark.parametrize(
    ("column", "is_asked"),
    [
        ("Insured until: 14:00", True),
        ("Up to: 1990/2010", True),
        ("Doors: 4/5", False),
        ("Fuel capacity: 70", False),
    ],
)
def test_a_fleets_times_and_round_figures_are_no_paperwork(column, is_asked):
    assert bool(read(ORDERS, with_column(VAN, column)).findings.questions) == is_asked
