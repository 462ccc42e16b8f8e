import pytest

from tests.stowroute.reading.sheets import BOX, day, read, sheet

FLEET = "vehicle,plate,length,width,height\nVan,AB12 CDE,340,175,190\nLuton,XY34 ZZZ,410,205,215"


def test_a_pin_by_plate_or_type():
    problem = day(sheet("Truck", "ab12cde", "", "Luton"), fleet=FLEET)
    assert [customer.truck for customer in problem.customers] == ["ab12cde", "", "Luton"]


@pytest.mark.parametrize(
    ("header", "cell"), [("Truck", "yes"), ("Vehicle", "Ford"), ("Sequence", "3"), ("Route", "no")]
)
def test_something_else_under_such_a_header_is_carried_with_a_warning(header, cell):
    reading = read(sheet(header, cell, cell), fleet=FLEET)
    assert [customer.extras for customer in reading.problem.customers] == [{header: cell}] * 2
    assert any(header in str(warning) for warning in reading.findings.warnings)


def test_a_mistyped_pin_is_asked_about():
    (asked,) = read(sheet("Truck", "Lutton", "", ""), fleet=FLEET).findings.questions
    assert "Lutton" in asked.about.message


def test_a_carriers_price_is_for_the_order():
    rows = [(1, "A", "€45"), (1, "A", "€45"), (2, "A", "10"), (3, "B", "20"), (4, "B", ""), (5, "C", "0")]
    text = "\n".join(f"{order},{name},{ord(name)},1,{BOX},{price}" for order, name, price in rows)
    problem = day(f"Order,Customer,X,Y,L,W,H,Weight,Carrier price\n{text}")
    assert [customer.carrier_cost for customer in problem.customers] == [55, None, None]


def test_orders_on_two_routes_are_two_stops():
    text = f"Order,Customer,X,Y,L,W,H,Weight,Run,Drop\n1,A,1,1,{BOX},R1,2\n2,A,1,1,{BOX},R2,1"
    assert [(c.route, c.sequence) for c in day(text).customers] == [("R1", 2), ("R2", 1)]


@pytest.mark.parametrize(
    ("header", "kilometres"), [("max_km", 100), ("Max miles", 160.9344), ("Range (km)", 100)]
)
def test_limits_of_a_shift(header, kilometres):
    fleet = f"vehicle,count,length,width,height,Max drops,{header}\nVan,2,340,175,190,12,100"
    (van,) = day(sheet("Note", ""), fleet=fleet).fleet
    assert (van.max_stops, van.max_km) == (12, pytest.approx(kilometres))


@pytest.mark.parametrize("headers", ["Route,Stop", "Route,Stop #", "Planned Route,Planned Stop"])
def test_a_stop_number_that_starts_again_with_each_route_is_the_sequence(headers):
    problem = day(sheet(headers, "R1,2", "R1,1", "R2,1"))
    assert [(c.route, c.sequence) for c in problem.customers] == [("R1", 2), ("R1", 1), ("R2", 1)]


def test_mileage_is_in_miles():
    (van,) = day(
        sheet("Note", ""), fleet="vehicle,length,width,height,Max mileage\nVan,340,175,190,100"
    ).fleet
    assert van.max_km == pytest.approx(160.9344)
