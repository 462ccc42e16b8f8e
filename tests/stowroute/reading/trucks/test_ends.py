from dataclasses import replace

import pytest

from solver import Site
from stowroute import roads
from stowroute.common.errors import InputError
from stowroute.common.units import METRIC
from stowroute.reading.contents.trucks.ends import with_ends_in
from stowroute.reading.purposes import FOR_ROUTES
from stowroute.store import Workspace
from stowroute.ui.trucks.records import read_records, record_of
from tests.stowroute.actions.planner import Tab
from tests.stowroute.reading.trucks.fleets import ON_THE_GLOBE, ORDERS, day, fleet_table, obstacles, read, van

WITH_YARD = (
    "Customer,Name,Type,Window,X,Y,Length,Width,Height\n"
    "D1,North,depot,,0,0,,,\nD2,South yard,depot,6:00-16:00,0,-9,,,\nH,Ann's home,,,7,7,,,\n"
    "C1,Ash,,,9,0,60,40,40\n"
)
POSTCODES = "Postcode,Latitude,Longitude\nB1 1AA,52.48,-1.90\nCV1 2AB,52.41,-1.51\n"
MATRIX = "km,Depot,C1,C2\nDepot,0,100,10\nC1,100,0,90\nC2,10,90,0\n"


def end(problem):
    site = problem.end_of(problem.fleet[0])
    return site and (site.id, site.x, site.y)


@pytest.mark.parametrize(
    "header", ["ends_at", "End location", "Ends at", "Eindlocatie", "Finish", "Return to"]
)
def test_an_end_is_read_under_the_usual_headers(header):
    assert end(day({header: "130,0"})) == ("130,0", 130, 0)


def test_a_time_is_no_place():
    truck = van({"Start": "8:00", "Finish": "16:00"}, shift="")
    assert (truck.shift_end, truck.ends_at) == (960, "")
    assert "a truck's hours" in obstacles({"Ends at": "16:00"}, shift="")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("C1", ("C1", 100, 0)),
        ("birch", ("C2", 10, 0)),
        ("100, 0", ("C1", 100, 0)),
        ("0,0", ("Depot", 0, 0)),
        ("Back to base", ("Depot", 0, 0)),
        ("last stop", None),
    ],
)
def test_an_end_may_be_a_place_of_the_day(cell, expected):
    problem = day({"Ends at": cell})
    assert (end(problem), len(problem.sites)) == (expected, 3)


def test_a_depot_at_which_trucks_only_end_keeps_its_hours():
    problem = day({"Ends at": "south yard"}, WITH_YARD, depot="D1")
    assert (problem.fleet[0].ends_at, problem.end_of(problem.fleet[0]).window_end) == ("D2", 960)
    assert problem.depot_of(problem.fleet[0]).id == "D1"


def test_a_row_with_no_order_may_be_an_end():
    reading = read({"Depot": "North", "Ends at": "Ann's home"}, WITH_YARD, depot=None)
    assert (end(reading.problem), len(reading.problem.customers)) == (("H", 7, 7), 1)
    assert "No items are ordered" not in str(reading.findings.warnings)


def test_a_customer_whose_order_is_cancelled_is_still_a_place():
    orders = "Customer,X,Y,Status,Length,Width,Height\nC1,100,0,cancelled,60,40,40\nC2,10,0,open,60,40,40\n"
    assert end(day({"Ends at": "C1"}, orders)) == ("C1", 100, 0)


@pytest.mark.parametrize("cells", [{"Ends at": "52.41, -1.51"}, {"End lat": "52.41", "End lng": "-1.51"}])
def test_on_the_globe_the_latitude_comes_first(cells):
    assert end(day(cells, ON_THE_GLOBE, depot="52.48,-1.9"))[1:] == (-1.51, 52.41)


def test_an_address_is_looked_up_and_may_be_pinned():
    given = {"files": {"postcodes": POSTCODES}, "depot": "52.48,-1.9"}
    assert end(day({"End postcode": "CV1 2AB"}, ON_THE_GLOBE, **given)) == ("CV1 2AB", -1.51, 52.41)
    said = obstacles({"End address": "ZZ9 9ZZ"}, ON_THE_GLOBE, **given)
    assert 'fleet.csv, row 2, column "End address"' in said
    assert "was not found" in said
    pinned = day({"End address": "ZZ9 9ZZ"}, ON_THE_GLOBE, pin={"ZZ9 9ZZ": "52.3,-1.6"}, **given)
    assert end(pinned) == ("ZZ9 9ZZ", -1.6, 52.3)


def test_an_unknown_end_stops_the_day_unless_its_truck_stays_home():
    assert 'row 2, column "Ends at"' in obstacles({"Ends at": "C9"})
    reading = read({"Ends at": "C9"}, off_road=("Van",))
    assert reading.problem.fleet[0].ends_at == ""
    assert "no depot, customer or place" in str(reading.findings.warnings)


def test_a_callers_own_site_does_not_borrow_another_places_id():
    truck = replace(van({"Count": 1}), ends_at=Site(id="C1", x=5, y=5))
    assert end(day(None, keywords={"fleet": (truck,)})) == ("C1*", 5, 5)


def test_the_users_matrix_needs_the_way_to_an_end():
    assert 'nothing for "130,0", where a truck ends' in obstacles(
        {"Ends at": "130,0"}, files={"distances": MATRIX}
    )
    assert end(day({"Ends at": "Ash"}, files={"distances": MATRIX})) == ("C1", 100, 0)


def test_legs_that_no_truck_drives_need_no_value():
    fleet = fleet_table({"Ends at": "1 1"}) + "Lorry,1,600,240,230,7:00-19:00,2 2"
    pairs = ["Depot,C1", "Depot,C2", "C1,C2", "C1,1 1", "C2,1 1", "C1,2 2", "C2,2 2"]
    legs = "From,To,Distance\n" + "".join(f"{pair},{km}\n" for km, pair in enumerate(pairs, 1))
    matrix = day(None, files={"fleet": fleet, "legs": legs}).travel.matrix
    assert matrix.distances[matrix.index["C2"], matrix.index["2 2"]] == 7
    short = legs.replace("C2,2 2,7\n", "")
    assert "no value for C2 to 2 2" in obstacles(None, files={"fleet": fleet, "legs": short})


def tomorrow(ends_at, orders, first=ORDERS):
    tab = Tab(Workspace()).upload(orders=first, fleet=fleet_table({"Ends at": ends_at}))
    tab = (tab.answer("depot", "D1") if first is WITH_YARD else tab).plan_this_day()
    return tab.upload(orders=orders)


def test_tomorrow_a_truck_ends_where_its_customer_was():
    reading = tomorrow("C1", ORDERS.replace("C1,Ash,100", "C3,Cedar,50")).reading
    assert end(reading.problem) == ("C1", 100, 0)
    assert "not in today's files" in str(reading.findings.warnings)


def test_tomorrow_a_truck_ends_at_the_remembered_yard():
    problem = tomorrow("South yard", ORDERS, first=WITH_YARD).problem
    assert (end(problem), problem.depot_of(problem.fleet[0]).id) == (("D2", 0, -9), "D1")


def test_an_id_that_is_elsewhere_tomorrow_is_asked_about():
    tab = tomorrow("C1", ORDERS.replace("C1,Ash,100", "C1,Cedar,50"))
    (question,) = tab.reading.findings.questions
    assert "Today this is Cedar, 50 km from" in question.about.message
    assert end(tab.answer("noted", "yes", "end-moved").problem) == ("C1", 50, 0)


def test_coordinates_of_another_kind_are_asked_about():
    (question,) = tomorrow("52,1", ON_THE_GLOBE).reading.findings.questions
    assert "On earlier days this was x and y" in question.about.message


def edited(problem, text):
    (truck,) = problem.fleet
    record = record_of(truck, METRIC) | {"ends_at": text}
    return read_records(
        [record], {truck.name: truck}, METRIC, FOR_ROUTES, lambda *given: with_ends_in(problem, {}, *given)
    )


def test_a_what_if_finds_an_end_among_its_days_places():
    problem = day({"Ends at": "130,0"})
    assert edited(problem, "130,0")[0] == problem.fleet
    assert end(roads.with_fleet(problem, edited(problem, "birch")[0])) == ("C2", 10, 0)
    assert end(roads.with_fleet(problem, edited(problem, "5, 6")[0])) == ("5, 6", 5, 6)
    fleet, findings = edited(problem, "Nowhere")
    assert fleet is None
    assert "no depot, customer or place" in findings.errors[0].message


def test_a_what_if_cannot_end_outside_the_users_matrix():
    problem = day({"Count": 1}, files={"distances": MATRIX})
    with pytest.raises(InputError, match="no row for 5, 6, where a truck is to end"):
        roads.with_fleet(problem, edited(problem, "5, 6")[0])


@pytest.mark.parametrize(
    ("header", "cell"), [("Home address", "12 High St"), ("Home postcode", "9496"), ("Finish", "White")]
)
def test_a_column_that_may_only_describe_the_truck_is_no_end_until_the_user_says_so(header, cell):
    reading = read({header: cell})
    (question,) = reading.findings.questions
    assert (reading.findings.errors, "ends_at" in {each.value for each in question.answers}) == ([], True)
    assert van({header: cell}, noted={"unread-columns": "yes"}).ends_at == ""
    assert end(day({header: "C1"}, column={header: "ends_at"})) == ("C1", 100, 0)


def test_an_end_in_x_and_y():
    assert end(day({"End X": "-5", "End Y": "2.5"}))[1:] == (-5, 2.5)
    assert "both an x and a y" in obstacles({"End X": "5", "End Y": ""})
    assert "latitude and longitude" in obstacles({"End X": "5", "End Y": "6"}, ON_THE_GLOBE, depot="52,-2")


def test_an_unknown_end_names_its_column_and_the_ways_out():
    (error,) = read({"End postcode": "9496"}, ON_THE_GLOBE, depot="52,-2").findings.errors
    assert (error.column, error.value, error.flag) == (
        "End postcode",
        "9496",
        '--column "End postcode=ignore"',
    )
    assert "a file of postcodes" in error.message


@pytest.mark.parametrize("header", ["Pallets", "Weight", "Order"])
@pytest.mark.parametrize("ends_at", ["H", "jo's home"])
def test_a_home_among_orders_without_sizes_is_no_stop(header, ends_at):
    orders = f"Customer,Name,X,Y,{header}\nA,Ash,50,0,2\nH,Jo's home,-40,30,\n"
    noted = {"no-room": "yes", "no-limit": "yes", "unread-columns": "yes"}
    problem = day({"Ends at": ends_at, "Max units": 9, "Payload": 900}, orders, noted=noted, pallet="places")
    assert ([each.id for each in problem.customers], end(problem)) == (["A"], ("H", -40, 30))


def test_in_a_bare_list_an_end_stays_a_stop_and_is_asked_about():
    orders = "Customer,X,Y\nA,50,0\nH,-40,30\n"
    assert "planned as a stop too" in obstacles({"Ends at": "H"}, orders)
    assert (
        len(
            day(
                {"Ends at": "H", "Max units": 9},
                orders,
                noted={"end-is-stop": "yes", "no-room": "yes", "no-limit": "yes"},
            ).customers
        )
        == 2
    )


def test_an_end_in_the_matrix_needs_a_location_too():
    legs = {"legs": "From,To,Km\nDepot,C1,100\nDepot,C2,10\nC1,C2,90\nC1,Home,5\nC2,Home,7\n"}
    assert "give it a row among the customers" in obstacles({"Ends at": "Home"}, files=legs)
    problem = day({"Ends at": "Home"}, ORDERS + "Home,,3,4,,,\n", files=legs)
    assert (end(problem), len(problem.customers)) == (("Home", 3, 4), 2)
