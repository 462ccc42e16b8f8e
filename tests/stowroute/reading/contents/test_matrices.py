import math

import pytest

import solver
from tests.stowroute.reading.days import errors, problem, warnings

SQUARE = ",D,A\nD,0,7\nA,9,0\n"


def trip(**files):
    day = problem(**files)
    truck = solver.build_truck(day, day.fleet[0].name, ["A"], ())
    return truck.distance, truck.stops[0].arrival - truck.leaves, truck.returns - truck.leaves


@pytest.mark.parametrize(
    "files",
    [
        {"distances": SQUARE, "times": ",A,D\nA,0,20\nD,10,0\n"},
        {"one": "metres;D;A;Z\nD;0;7000;1\nA;9000;0;1\nZ;1;1;0", "two": "seconds;D;A\nD;;600\nA;1200;\n"},
        {"distances": "D,A\nD,0,7\nA,9,0\n", "minutes": "Driving times\n,D,A\nD,-,0:10\nA,0:20,-\n"},
        {"legs": "From,To,Distance (km),Duration (min)\nD,A,7,10\nA,D,9,20\n"},
    ],
)
def test_an_asymmetric_matrix_with_times(files):
    assert trip(**files) == pytest.approx((16, 10, 30))


def test_without_times_the_speed_counts():
    assert trip(miles=SQUARE) == pytest.approx((16 * 1.609344, 7 * 1.609344, 16 * 1.609344))


def test_half_a_matrix_is_mirrored_with_a_warning():
    half = ",D,A\nD,0,7\nA,,0\n"
    assert trip(matrix=half)[0] == 14
    assert "same both ways" in warnings(matrix=half)


def test_no_road():
    closed = SQUARE.replace("9", "no road")
    assert problem(matrix=closed).travel.matrix.distances[1, 0] == math.inf
    assert "No road leads from the depot to A" in warnings(matrix=closed)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"matrix": SQUARE.replace("A", "B")}, "nothing for A"),
        ({"matrix": SQUARE.replace("7", "-7")}, 'row 2, column "A", value "-7"'),
        ({"matrix": SQUARE.replace("7", "NaN")}, "not a number"),
        ({"matrix": ",D,A\nD,0,\nA,,0\n"}, "no value for D to A"),
        ({"times": SQUARE}, "no distances"),
        ({"legs": "from,to,km\nD,A,7\nD,A,8\n"}, "another value"),
    ],
)
def test_a_faulty_matrix(files, message):
    assert message in errors(**files)


@pytest.mark.parametrize(("metres", "km"), [("999999", math.inf), ("99999999", math.inf), ("1200000", 1200)])
def test_a_row_of_nines_is_no_road_in_any_unit(metres, km):
    assert problem(distances=f"metres,D,A\nD,0,{metres}\nA,9000,0\n").travel.matrix.distances[0][1] == km
