"""The other plans that a what-if found: a better one for its baseline, and the freely optimised one."""

from __future__ import annotations

import json

from solver import Plan, Problem
from stowroute.common import planfile
from stowroute.store.scenarios import BASELINE_DAY, Scenario, Store, decoded

IMPROVED, FREE = "improved baseline", "free plan"


def keep(store: Store, scenario_id: str, kind: str, plan: Plan) -> None:
    store.save_study(scenario_id, kind, json.dumps(planfile.encode(plan)))


def kept(store: Store, scenario_id: str, kind: str) -> Plan | None:
    text = store.study(scenario_id, kind)
    return decoded(Plan, text) if text else None


def baseline_day(store: Store, scenario: Scenario) -> Problem | None:
    """Also after the baseline has been deleted, or left behind in another store."""
    if scenario.origin:
        return store.inputs(scenario.origin)[0]
    text = store.study(scenario.id, BASELINE_DAY)
    return decoded(Problem, text) if text else None
