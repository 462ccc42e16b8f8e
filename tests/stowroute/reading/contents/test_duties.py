import pytest

from benchmarks.inputs.file_forms import as_ods, as_text, as_xls, as_xlsx
from solver import Priority
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day
from tests.stowroute.reading.days import CUSTOMERS, ITEMS, errors, problem, warnings

DEPOTS = "customer_id,x,y,type\nNorth,0,0,depot\nSouth,0,-9,depot\nA,3,4,\n"


def fleet(columns, values):
    return (
        f"vehicle,length,width,height,shift_start,shift_end,{columns}\nVan,400,200,200,7:00,17:00,{values}\n"
    )


def stop(column, value):
    return f"customer_id,x,y,type,{column}\nD,0,0,depot,\nA,3,4,,{value}\n"


def test_how_a_truck_works_is_read():
    columns = "has,depot,returns,max_trips,reload_minutes,max_hours,break_minutes,break_start,break_end"
    day = problem(DEPOTS, fleet=fleet(columns, "Tail lift; two crew,South,no,3,25,9,45,11:00,13:00"))
    (van,) = day.fleet
    assert (van.has, day.depot_of(van).y, van.returns) == (("Tail lift", "two crew"), -9, False)
    assert (van.max_trips, van.reload_minutes, van.max_hours) == (3, 25, 9)
    assert (van.break_minutes, van.break_start, van.break_end) == (45, 660, 780)


@pytest.mark.parametrize(
    ("columns", "values", "named"),
    [
        ("depot", "West", "depot"),
        ("depot,max_trips", "North,0", "max_trips"),
        ("depot,break_minutes,break_start,break_end", "North,30,18:00,19:00", "break_start"),
        ("depot,max_hours", "North,0", "max_hours"),
        ("depot,break_minutes,break_start,break_end", "North,30,12:00,13:0O", "break_end"),
    ],
)
def test_a_bad_cell_is_named(columns, values, named):
    said = errors(DEPOTS, fleet=fleet(columns, values))
    assert "row 2" in said
    assert named in said


def test_a_stop_has_several_windows_needs_and_a_priority():
    (read,) = problem(stop("window,needs,priority", "8:00-9:00; 14:00-15:00,crane,High")).customers
    assert (read.windows, read.needs, read.priority) == (((480, 540), (840, 900)), ("crane",), Priority.HIGH)


def test_a_priority_column_that_holds_something_else_is_ignored_with_a_warning():
    assert problem(stop("priority", "B2")).customers[0].priority is Priority.NORMAL
    assert "priority" in warnings(stop("priority", "B2"))


@pytest.mark.parametrize("cell", ["9-12; 1-5", "9:00-11:00; 2:00-4:00"])
def test_a_second_window_without_its_pm_is_questioned(cell):
    assert "lies in the night" in errors(stop("window", cell))


@pytest.mark.parametrize(
    ("cell", "first"),
    [
        ("9:00-11:00; 02:00-04:00", 120),
        ("14:00-15:00; 8:00-9:00", 480),
        ("9-12; 1-5pm", 540),
        ("3-4; 5-6", 180),
    ],
)
def test_windows_that_are_plain_may_come_in_any_order(cell, first):
    assert problem(stop("window", cell)).customers[0].window_start == first


@pytest.mark.parametrize("form", ["csv", "xlsx", "xls", "ods"])
def test_lines_of_a_cell_part_a_list(form):
    rows = [
        ["vehicle", "length", "width", "height", "has"],
        ["Van", "400", "200", "200", "tail lift\ntwo crew"],
    ]
    save = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}.get(form)
    files = [Upload("customers.csv", CUSTOMERS.encode()), Upload("items.csv", ITEMS.encode())]
    files.append(Upload(f"fleet.{form}", save({"Sheet1": rows}) if save else as_text(rows)))
    assert read_day(files, Choices()).problem.fleet[0].has == ("tail lift", "two crew")


def test_a_cost_per_trip_is_not_taken_for_the_day_in_silence():
    assert "paid once a day" in warnings(fleet=fleet("cost per trip,max_trips", "50,3"))
    assert "paid once a day" not in warnings(fleet=fleet("cost per trip,max_trips", "50,1"))
