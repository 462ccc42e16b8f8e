import pytest

from solver import Rotation
from tests.stowroute.reading.days import errors, items, problem, warnings

BOX = "customer_id,length,width,height,weight,{}\nA,120,80,100,50,{}\n"
RIGID = {
    "Wheelbase (mm)": "4200",
    "Front axle to body (mm)": "750",
    "Max front axle load": "3.4 t",
    "Front axle empty": "2650",
    "Rear axle limit": "5000",
    "Unladen rear axle": "2250",
}


def fleet(changes=()):
    axles = RIGID | dict(changes)
    headers, cells = ",".join(axles), ",".join(axles.values())
    return f"vehicle,length,width,height,payload,{headers}\nBox,610,240,230,2600,{cells}"


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("max_load", "200", "max_load", 200),
        ("Max stack weight (lb)", "100", "max_load", 45.359237),
        ("max_load", "0", "max_load", 0),
        ("max_load", "", "max_load", None),
        ("Floor only", "yes", "floor_only", True),
        ("rotation", "side", "rotation", Rotation.SIDE),
    ],
)
def test_columns_about_weight(header, cell, field, value):
    assert getattr(items(BOX.format(header, cell))[0], field) == value


@pytest.mark.parametrize("header", ["max_load", "floor_only"])
def test_a_column_of_that_name_with_other_things_is_ignored(header):
    assert f'Ignored columns: "{header}"' in warnings(items=BOX.format(header, "B2"))


def test_axles_are_read_in_the_words_of_a_data_sheet():
    axles = problem(fleet=fleet()).fleet[0].axles
    assert (axles.wheelbase, axles.front_axle_limit, axles.rear_axle_empty) == (4200, 3400, 2250)
    assert not axles.typical


def test_with_a_figure_missing_the_axles_are_not_checked():
    table = fleet({"Rear axle limit": ""})
    assert problem(fleet=table).fleet[0].axles is None
    assert "Axles not checked in row 2: add rear_axle_limit" in warnings(fleet=table)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Wheelbase (mm)", "42000"),
        ("Front axle to body (mm)", "5000"),
        ("Rear axle limit", "2000"),
        ("Front axle empty", "2.65"),
        ("Unladen rear axle", "225O"),
    ],
)
def test_impossible_axle_data_names_its_cell(header, cell):
    assert f'row 2, column "{header}", value "{cell}"' in errors(fleet=fleet({header: cell}))
