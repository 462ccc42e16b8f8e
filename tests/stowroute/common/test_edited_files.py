"""A plan or a set-up that was edited by hand is refused in words, or works."""

import copy
import json
import os
import random
from contextlib import suppress
from dataclasses import replace

import pytest

import solver
from solver import Rules
from stowroute import exports
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.reading import setup
from stowroute.reading.choices import Choices
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.presets import PRESETS
from stowroute.store import Store
from stowroute.store.transfer import import_scenario
from stowroute.ui.trucks.records import record_of
from tests.stowroute.reading.sheets import read
from tests.stowroute.samples import swap_day

ROUNDS = int(os.environ.get("STOWROUTE_FUZZ_ROUNDS", 1))
ODD = [0, -1, 0.5, None, float("nan"), float("inf"), 1e30, 10**30, 10**400, "", "\ud800", "x", True, [], {}]


def paths(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths(value[key], (*path, key))


def edited(document, seed):
    """Each value in turn is replaced by an odd one."""
    draw = random.Random(seed)
    for *way, last in filter(None, paths(document)):
        holder = changed = copy.deepcopy(document)
        for key in way:
            holder = holder[key]
        holder[last] = draw.choice(ODD)
        yield (*way, last, holder[last]), json.dumps(changed)


def crashes(document, seed, use):
    found = []
    for change, text in edited(document, seed):
        try:
            with suppress(InputError):
                use(text)
        except Exception as error:
            found.append(f"{str(change)[:90]}: {error!r:.80}")
    return found


@pytest.mark.parametrize("seed", range(ROUNDS))
def test_plan_files(seed):
    day = swap_day()
    problem = replace(day.problem, rules=Rules(bearing=True, stability=True, axles=True, balance=True))
    own = solver.OwnPlan(
        distance=1, cost=1, trucks=1, trips=(replace(day.plan.trucks[0], boxes=(), collected=()),)
    )
    plan = solver.promise_slots(problem, replace(day.plan, own_plan=own, history=((1, 2),)), 60)
    draw = random.Random(seed)

    def use(text):
        result = Store().result(import_scenario(Store(), text.encode(), "plan.json"))
        for extension in (".json", draw.choice(exports.FORMATS[:-1])):
            exports.render(result, extension)

    assert crashes(planfile.to_document(Result(problem, plan)), seed, use) == []


@pytest.mark.parametrize("seed", range(2 * ROUNDS))
def test_set_up_files(seed):
    usual = setup.Setup(
        depots=(solver.Site(id="depot", x=0, y=0),),
        geographic=False,
        fleet=(PRESETS["Van"],),
        rules=Rules(),
        habits=Choices(speed=40, word={"On ice": "skip"}),
        layouts=(setup.Layout(headers=("Customer", "X", "Y", "SKU"), columns={"SKU": "item_id"}),),
        pins={"a": (1, 2)},
        products={"W1": Product(length=600, width=600, height=850, weight=70, plain={"max_layers": 2})},
        needs={"a | 1.0000, 1.0000": ("tail lift",)},
    )

    def use(text):
        opened = setup.loads(text, "setup.json")
        setup.dumps(opened).encode()
        assert all(record_of(truck, METRIC) for truck in opened.fleet)
        if problem := read("Customer,X,Y,SKU\nA,1,1,W1", setup=opened, depot=None).problem:
            planfile.dumps(Result(problem, solver.Plan(trucks=()))).encode()

    assert crashes(json.loads(setup.dumps(usual)), seed, use) == []
