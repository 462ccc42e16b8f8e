"""The other plans that a what-if found: a better one for its baseline, and the freely optimised one."""

from __future__ import annotations

import json

from solver import Plan
from stowroute.common import planfile
from stowroute.store.scenarios import Store

IMPROVED, FREE = "improved baseline", "free plan"


def keep(store: Store, scenario_id: str, kind: str, plan: Plan) -> None:
    store.save_study(scenario_id, kind, json.dumps(planfile.encode(plan)))


def kept(store: Store, scenario_id: str, kind: str) -> Plan | None:
    text = store.study(scenario_id, kind)
    return planfile.decode(Plan, json.loads(text)) if text else None
