"""What was released keeps working. The files here were written by that release, and are never regenerated."""

import inspect
import json
from dataclasses import replace
from pathlib import Path

import pytest
import typer.main

import solver
import stowroute as library
from stowroute import exports
from stowroute.cli import commands
from stowroute.common import planfile
from stowroute.common.rules import USUAL_RULES
from tests.stowroute.cli.running import stowroute

HERE = Path(__file__).parent
INTERFACES = [json.loads(path.read_text()) for path in sorted(HERE.glob("release_*/interface.json"))]
MODULES = {"solver": solver, "stowroute": library}


def assert_whole(old, new):
    """Every value of the old document is in the new one."""
    if isinstance(old, dict):
        for key in old:
            assert_whole(old[key], new[key])
    elif isinstance(old, list):
        for pair in zip(old, new, strict=True):
            assert_whole(*pair)
    else:
        assert new == old


@pytest.mark.parametrize("name", ["release_1/plan.json", "release_1/loading.json"])
def test_a_plan_opens_whole_and_is_judged_by_its_own_rules(name, capsys):
    text = (HERE / name).read_text(encoding="utf-8")
    result = planfile.loads(text)
    assert_whole(json.loads(text), planfile.to_document(result))
    assert stowroute(capsys, "check", HERE / name).status == 0
    assert b"Stowroute" in exports.render(result, ".html")
    stricter = replace(result.problem, rules=replace(result.problem.rules, bearing=USUAL_RULES.bearing))
    assert {violation.rule for violation in solver.check(stricter, result.plan)} == {"bearing"}


def test_a_load_from_before_needs_were_matched_still_holds(capsys):
    text = (HERE / "release_2/loading.json").read_text(encoding="utf-8")
    result = planfile.loads(planfile.dumps(planfile.loads(text)))
    assert_whole(json.loads(text), planfile.to_document(result))
    assert solver.check(result.problem, result.plan) == []
    assert solver.check(replace(result.problem, ignores_needs=False), result.plan)


@pytest.mark.parametrize(
    ("module", "name", "old"),
    [(module, *each) for face in INTERFACES for module in MODULES for each in face.get(module, {}).items()],
)
def test_every_name_of_the_library_keeps_its_arguments(module, name, old):
    assert name in MODULES[module].__all__
    if old:
        now = inspect.signature(getattr(MODULES[module], name)).parameters
        assert [each for each in now if each in old] == old
        assert all(now[each].default is not inspect.Parameter.empty for each in now if each not in old)


@pytest.mark.parametrize(("name", "old"), [each for face in INTERFACES for each in face["commands"].items()])
def test_every_command_keeps_its_options(name, old):
    now = {flag for option in typer.main.get_command(commands).commands[name].params for flag in option.opts}
    assert set(old) <= now
