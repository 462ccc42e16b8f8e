import copy
import json
import pickle
import string
from dataclasses import replace

import pytest

import solver
from solver.common import wording
from solver.common.wording import Fault, Phrase, Reason
from stowroute.common import planfile
from stowroute.common.reasons import in_units, reasons_in
from stowroute.common.result import Result
from stowroute.common.units import IMPERIAL, METRIC
from tests.stowroute.samples import day


@pytest.fixture(scope="module")
def too_long():
    problem = replace(day().problem, customers=day().problem.customers[-1:])
    return Result(problem, solver.solve(problem, max_iterations=1, threads=1))


def test_quantities_are_converted_and_names_are_not():
    problem = day().problem
    parts = ["The load of the 13.6 m trailer weighs", wording.weight(problem, 1000), "and needs"]
    sentence = wording.joined([*parts, wording.size(problem, 2540), "{for} 5 minutes."])
    assert in_units(sentence, METRIC) == (
        "The load of the 13.6 m trailer weighs 1,000 kg and needs 2.54 m {for} 5 minutes."
    )
    assert in_units(sentence, IMPERIAL) == (
        "The load of the 13.6 m trailer weighs 2,204.6 lb and needs 100 in {for} 5 minutes."
    )


@pytest.mark.parametrize(
    "passed_on",
    [
        copy.deepcopy,
        lambda result: pickle.loads(pickle.dumps(result)),
        lambda r: planfile.loads(planfile.dumps(r)),
    ],
)
def test_a_reason_stays_data_wherever_its_plan_goes(too_long, passed_on):
    result = passed_on(too_long)
    assert result.plan.unserved[0].reason.kind is Reason.TOO_LONG
    assert "354.3 in" in reasons_in(result, IMPERIAL).plan.unserved[0].reason


@pytest.mark.parametrize(
    "change",
    [
        {"why": None},
        {"why": {"kind": "reason.of_a_later_release", "values": {}}},
        {"why": {"kind": "reason.too_long", "values": []}},
        {"reason": "Reworded by hand."},
        {"reason": "9 kg", "why": {"kind": "phrase.weight", "values": {"number": "9", "kilograms": "nine"}}},
    ],
)
def test_stored_words_stand_where_their_data_is_missing_or_says_otherwise(too_long, change):
    document = json.loads(planfile.dumps(too_long))
    document["unserved"][0] |= change
    (entry,) = planfile.from_document(document).plan.unserved
    assert (type(entry.reason), entry.reason) == (str, document["unserved"][0]["reason"])


def test_the_reasons_of_earlier_releases_still_follow_the_units():
    result = day("13.6 m trailer")
    old = replace(result.plan.unserved[0], reason="The 13.6 m trailer takes 1,000 kg and 2.54 m.")
    shown = reasons_in(replace(result, plan=replace(result.plan, unserved=(old,))), IMPERIAL)
    assert shown.plan.unserved[0].reason == "The 13.6 m trailer takes 2,204.6 lb and 100 in."


@pytest.mark.parametrize("kinds", [Phrase, Fault, Reason])
def test_each_kind_has_words_of_its_own_that_fit_one_line(kinds):
    assert len(kinds.__members__) == len(kinds)  # equal words would make one kind an alias of another
    for kind in kinds:
        assert len("".join(words for words, *_ in string.Formatter().parse(kind.value))) <= 100
