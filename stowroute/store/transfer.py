"""Scenarios as files. A scenario file is a plan file with a name, so the command line reads it too."""

from __future__ import annotations

import json
from pathlib import PurePath

from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.store.scenarios import Scenario, Store, checked


def export_scenario(store: Store, scenario: Scenario) -> bytes:
    document = planfile.to_document(store.result(scenario))
    document["scenario"] = {"name": scenario.name, "locked": scenario.locked}
    return json.dumps(document, allow_nan=False).encode()


def import_scenario(store: Store, content: bytes, file_name: str) -> Scenario:
    """Save a scenario file or any plan file as a new scenario, if its plan passes every rule."""
    result = checked(planfile.loads(content, file_name), f"The plan in {file_name}")
    if not result.problem.routed:
        raise InputError(
            f"{file_name} holds loads without routes, so it is no scenario. "
            "Open it on the page Fewest trucks, under Open a saved plan."
        )
    match json.loads(content).get("scenario"):
        case {"name": str(name), "locked": int(locked)} if 0 <= locked <= len(result.plan.trucks):
            pass
        case _:
            name, locked = PurePath(file_name).stem, 0
    return store.add(
        name, result.problem, result.settings, result.plan, locked=locked, account=result.account
    )
