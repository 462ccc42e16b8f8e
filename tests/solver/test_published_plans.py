"""The checker against an independent referee, on published plans under every rule set."""

import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.public_data import published as published_values
from solver import Rules, check
from stowroute.common import planfile
from stowroute.common.result import Result
from stowroute.exports.krebs import solution_text
from stowroute.reading import krebs

RULE_SETS = {
    "lifo support fragility": Rules(),
    "manual-lifo support fragility": Rules(manual_lifo=True),
    "lifo support": Rules(fragility=False),
    "support fragility": Rules(lifo=False),
    "lifo fragility": Rules(support=False),
    "manual-lifo": Rules(manual_lifo=True, support=False, fragility=False),
    "": Rules(lifo=False, support=False, fragility=False),
}
REFEREE_WORDS = {"support": "support ", "fragility": "fragility:", "lifo": "unloading order:"}


@pytest.fixture(scope="module")
def referee(shared):
    return runpy.run_path(str(shared / "tools/referee.py"))


@pytest.fixture(scope="module")
def published(shared, referee):
    folder = shared / "benchmarks/gendreau"
    cases = []
    for path in sorted((folder / "solutions").glob("*.txt")):
        source = folder / f"{path.name.split('.')[0]}.txt"
        problem = krebs.read_instance(source.read_text())
        plan, _ = krebs.read_solution(path.read_text(), problem)
        cases.append((path, referee["read_instance"](source), problem, plan))
    return cases


@pytest.mark.parametrize("names", RULE_SETS)
def test_checker_and_referee_agree(names, published, referee):
    verdicts = set()
    for path, instance, problem, plan in published:
        distance, faults = referee["judge"](instance, path, set(names.split()))
        violations = check(replace(problem, rules=RULE_SETS[names]), plan)
        assert bool(violations) == bool(faults), path.name
        assert plan.distance == pytest.approx(distance)
        for rule, word in REFEREE_WORDS.items():
            assert any(v.rule == rule for v in violations) == any(word in f for f in faults), (
                path.name,
                rule,
            )
        verdicts.add(bool(faults))
    assert verdicts == {True, False}


def test_a_plan_written_again_gets_the_same_verdict(published, referee, tmp_path):
    for path, instance, problem, plan in published:
        result = planfile.loads(planfile.dumps(Result(problem, plan)))
        assert result == Result(problem, plan)
        (tmp_path / "again.txt").write_text(solution_text(result))
        rules = {"lifo", "support", "fragility"}
        assert referee["judge"](instance, tmp_path / "again.txt", rules) == referee["judge"](
            instance, path, rules
        )


def test_our_kept_solutions_pass_the_referee_and_beat_the_published_values(shared, referee):
    kept = sorted((Path(__file__).parents[2] / "benchmarks/solutions").glob("*/*.txt"))
    assert kept
    for path in kept:
        family = path.parent.name
        instance = referee["read_instance"](shared / "benchmarks" / family / path.name)
        distance, faults = referee["judge"](instance, path, {"lifo", "support", "fragility"})
        assert not faults, path.name
        assert distance < published_values(family)[path.stem].distance - 0.01
