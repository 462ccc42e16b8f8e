"""Numbers, times and the questions that they can raise."""

import math

import pytest

from benchmarks.inputs.file_forms import as_xlsx
from stowroute.reading.choices import Choices
from tests.stowroute.reading.days import answers, errors, items, problem, read, warnings


@pytest.mark.parametrize(
    ("table", "weight"),
    [
        ("customer;l;w;h;weight\nA;120,5;80;100;1.250", 1250),
        ("customer;l;w;h;weight\nA;120.5;80;100;1.250", 1.25),
        ("customer;l;w;h;weight\nA;120;80;100;0,250", 0.25),
        ("customer;l_mm;w_mm;h_mm;weight\nA;1.200;800;1.000;1.250", 1250),
        ("customer;l_m;w_m;h_m;weight\nA;1,200;1,000;1,000;1,250", 1.25),
        ("customer;l;w;h;weight\nA;120;80;100;1'250.5", 1250.5),
        ("customer,l,w,h,weight\nA,120,80,100,1.250", 1.25),
        (
            as_xlsx({"S": [["customer", "l", "w", "h", "weight"], ["A", "120,5", "80", "100", "1.255"]]}),
            1.255,
        ),
    ],
    ids=range(8),
)
def test_the_table_shows_its_decimal_mark(table, weight):
    assert items(table)[0].weight == weight


@pytest.mark.parametrize(
    ("table", "weights"),
    [
        ("customer;l;w;h;weight\nA;120;80;100;1.250", [1.25, 1250]),
        ('customer,l,w,h,weight\nA,120,80,100,"1,250"', [1250, 1.25]),
        ("customer;l;w;h;weight\nA;120,5;80.5;100;1.250", [1.25, 1250]),
        ("customer,l,w,h,kg,Qty shipped\nA,120,80,100,5,3", [15, 5]),
        ("customer,l,w,h,qty,Booked weight (g)\nA,120,80,100,2,5000", [10, 5, 0]),
        ("customer,l,w,h,Wt,Mass\nA,120,80,100,5,7", [5, 7]),
        ("customer,l,w,h,Weight (tons)\nA,120,80,100,2", [0.002, 2, 2000, 0.907, 0.057, 0]),
    ],
)
def test_what_can_be_read_in_two_ways_is_asked(table, weights):
    assert [round(day.customers[0].weight, 3) for day in answers(items=table)] == weights


def with_window(start, end):
    return f"customer_id;x;y;type;window_start;window_end\nD;0;0;depot\nA;3;4;;{start};{end}\n"


@pytest.mark.parametrize(
    ("start", "end", "minutes"),
    [
        ("8:00", "17:30:00", (480, 1050)),
        ("12am", "12 p.m.", (0, 720)),
        ("8h30", "5.15PM", (510, 1035)),
        ("8", "12", (480, 720)),
        ("8.30", "12.45", (510, 765)),
        ("8,5", "12,25", (510, 735)),
        ("0.333333333333333", "0.5", (480, 720)),
        ("800", "1700", (480, 1020)),
        ("480", "720", (480, 720)),
        ("2026-03-02 08:00", "2026-03-02T09:00:00", (480, 540)),
        ("22:00", "0:00", (1320, 1440)),
        ("-", "any", (0, math.inf)),
    ],
)
def test_times(start, end, minutes):
    (customer,) = problem(with_window(start, end)).customers
    assert (customer.window_start, customer.window_end) == minutes


@pytest.mark.parametrize(
    ("cell", "minutes"), [("08:00 - 12:00", (480, 720)), ("2-4pm", (840, 960)), ("9-1pm", (540, 780))]
)
def test_a_window_in_one_column(cell, minutes):
    (customer,) = problem(f"id,x,y,Time window,Service\ndepot,0,0\nA,3,4,{cell},0:15\n").customers
    assert (customer.window_start, customer.window_end, customer.service_minutes) == (*minutes, 15)


def test_600_may_be_six_or_ten_o_clock():
    days = answers(customers=with_window("600", "900"))[:2]
    assert [(day.customers[0].window_start, day.customers[0].window_end) for day in days] == [
        (360, 540),
        (600, 900),
    ]


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        ("8:75", "", "not a time"),
        ("14:00", "2:00", "ends before it starts"),
        ("2026-03-03 08:00", "2026-03-02 09:00", "ends before it starts"),
    ],
)
def test_bad_times(start, end, message):
    assert message in errors(with_window(start, end))


def test_sizes_and_weights_without_a_unit_say_what_was_assumed():
    said = " ".join(map(str, read().findings.assumptions))
    assert "centimetres" in said
    assert "kilograms" in said
    (item,) = problem(choices=Choices(size_unit="in", weight_unit="lb")).customers[0].items
    assert (item.length, item.weight) == (3048, 22.6796185)


def test_an_exact_fit_in_inches_still_fits():
    day = problem(
        items="customer,l_in,w_in,h_in\nA,42,48,33\n",
        fleet="vehicle,length_ft,width_in,height_in\nT,52.5,96,99\n",
    )
    box, truck = day.customers[0].items[0], day.fleet[0]
    assert (15 * box.length, 2 * box.width, 3 * box.height) == (15990, 2438, 2514)
    assert (truck.length, truck.width, truck.height) == (16002, 2438, 2514)


def test_a_fleet_in_miles_and_tonnes():
    fleet = "Truck;Qty;L (m);W (m);H (m);Payload;Cost per mile;Shift\n"
    fleet += "Big;;13,6;2,45;2,7;24 t;$1,609344;6:00-18:00\n"
    (truck,) = problem(fleet=fleet).fleet
    assert (truck.count, truck.length, truck.payload, truck.cost_per_km) == (None, 13600, 24000, 1)
    assert (truck.shift_start, truck.shift_end) == (360, 1080)


def test_without_a_fleet_a_truck_stands_in_that_takes_the_boxes():
    assert problem().fleet[0].name == "7.5 t box"
    assert problem(items="customer,l,w,h\nA,800,20,20\nA,50,50,50").fleet[0].name == "13.6 m trailer"
    assert "No fleet was given" in str(read().findings.assumptions)


@pytest.mark.parametrize(
    ("start", "end", "leaves"),
    [("", "", 480), ("10:00", "12:00", 480), ("6:00", "7:00", 345), ("", "0:10", 0)],
)
def test_trucks_without_hours_leave_at_eight_unless_a_window_needs_them_earlier(start, end, leaves):
    assert problem(with_window(start, end)).fleet[0].shift_start == leaves


def test_given_hours_are_left_alone():
    assert problem(fleet="vehicle,l,w,h,shift_end\nT,600,240,230,7:00").fleet[0].shift_start == 0


def test_plain_coordinates_give_plain_distances():
    assert (problem().travel.detour, problem().geographic) == (1, False)
    assert problem("id,lat,lon\ndepot,52,13\nA,52.1,13\n").travel.detour == 1.3


def test_the_depot_is_asked_for_and_can_be_given_in_three_ways():
    customers = "id,lat,lon\nYard,52,13\nA,52.1,13.2\n"
    assert [day.depot.id for day in answers(customers=customers)] == ["Yard"]
    for text, point in (("yard", (13, 52)), ("52.5, 13.5", (13.5, 52.5)), ("A", (13.2, 52.1))):
        day = problem(customers, choices=Choices(depot=text))
        assert ((day.depot.x, day.depot.y), [customer.id for customer in day.customers]) == (point, ["A"])
    assert "neither" in errors(customers, choices=Choices(depot="Nowhere"))


AROUND_BERLIN = "id,lat,lon\ndepot,52.5,13.4\nB,52.4,13.3\nC,52.6,13.5\n"
THREE_ORDERS = "customer,l,w,h,kg\nA,50,50,50,9\nB,50,50,50,9\nC,50,50,50,9\n"


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        ((AROUND_BERLIN + "A,13.2,52.5", THREE_ORDERS), 'row 5, column "lat", value "13.2": A lies'),
        ((AROUND_BERLIN + "A,13.2,52.5", THREE_ORDERS), "look swapped"),
        ((AROUND_BERLIN + "A,42.5,13.2", THREE_ORDERS), "Check its location"),
        ((AROUND_BERLIN.replace("lat,lon", "lon,lat") + "A,52.5,13.2", THREE_ORDERS), "may be swapped"),
        ((AROUND_BERLIN.replace("lat,lon", "y,x") + "A,52.5,13.2", THREE_ORDERS), "look like degrees"),
        ((AROUND_BERLIN + "A,52.5,13.2",), "No items are ordered for B, C"),
    ],
)
def test_slips_in_places(files, warning):
    assert warning in warnings(*files)


@pytest.mark.parametrize(
    ("lines", "warning"),
    [
        ("A,1200,800,1000,50,1", "another unit, such as mm"),
        ("A,1.2,0.8,1,50,1", "another unit, such as m"),
        ("A,48,40,50,800,1", "sizes in inches"),
        ("A,50,50,50,9,1\nA,60,50,50,9,1\nA,2000,900,800,9,1", "row 4 look like another unit"),
        ("A,50,50,50,9,1\nA,60,50,50,,1", "No weight in row 3"),
        ("A,50,50,50,9,1\nA,60,50,50,9,0", "quantity is 0 in row 3"),
        ("A,50,50,50,9,", "No quantity in row 2"),
    ],
)
def test_slips_in_items(lines, warning):
    assert warning in warnings(items=f"customer,l,w,h,kg,qty\n{lines}")


def test_a_detour_factor_of_one_goes_unsaid():
    assert "straight lines, driven at 60 km/h" in repr(read().findings)
