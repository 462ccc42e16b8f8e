import json
import math

import pytest

from solver import Box, Matrix, Plan, Travel, Unserved, build_truck
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.result import Result, Settings
from tests.solver.days import customer, day, item


@pytest.fixture
def result():
    roads = Matrix(ids=("depot", "007", "B"), distances=[[0, 3, math.inf], [4, 0, 1], [1, 1, 0]])
    fridge = item(7, 6, 18, "Kühlschrank", rotation="fixed", weight=61.5)
    problem = day(
        [customer("007", items=[fridge], window_start=480), customer("B")], travel=Travel(matrix=roads)
    )
    box = Box(customer="007", item="Kühlschrank", x=0, y=0, z=0, length=7, width=6, height=18)
    trucks = (build_truck(problem, "van", ["007"], [box]),)
    plan = Plan(trucks=trucks, unserved=(Unserved(customer="B", reason="No road."),), history=((0.5, 7.0),))
    return Result(problem, plan, Settings(seed=3))


def test_nothing_is_lost_and_the_json_is_standard(result):
    text = planfile.dumps(result)
    assert planfile.loads(text) == result
    document = json.loads(text, parse_constant=pytest.fail)
    assert (document["format_version"], document["distance"], document["cost"]) == (1, 7, 7)
    assert document["trucks"][0]["boxes"] == [
        {
            "customer": "007",
            "item": "Kühlschrank",
            "x": 0,
            "y": 0,
            "z": 0,
            "length": 7,
            "width": 6,
            "height": 18,
        }
    ]


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda document: document.update(format_version=99), "format version 99"),
        (lambda document: document.pop("problem"), "'problem' is missing"),
        (lambda document: document["trucks"][0]["boxes"][0].update(x="left"), "expected int, found 'left'"),
        (lambda document: document["problem"]["fleet"][0].update(width=-1), "width must be"),
    ],
)
def test_a_damaged_file_is_explained(result, damage, words):
    document = json.loads(planfile.dumps(result))
    damage(document)
    with pytest.raises(InputError, match=words):
        planfile.loads(json.dumps(document))


@pytest.mark.parametrize("text", ["", "[]", b"\xff\x00\x01", "[" * 100_000], ids=range(4))
def test_other_files_are_refused(text):
    with pytest.raises(InputError, match="not a readable Stowroute plan"):
        planfile.loads(text)
