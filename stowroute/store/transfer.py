"""Scenarios as files. A scenario file is a plan file with a name, so the command line reads it too."""

from __future__ import annotations

import json
from pathlib import PurePath

from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.store import what_ifs
from stowroute.store.scenarios import BASELINE_DAY, Scenario, Store, checked


def export_scenario(store: Store, scenario: Scenario) -> bytes:
    document = planfile.to_document(store.result(scenario))
    studies = {kind: json.loads(text) for kind, text in store.studies(scenario.id).items()}
    if what_ifs.IMPROVED in studies and (day := what_ifs.baseline_day(store, scenario)):
        studies[BASELINE_DAY] = planfile.encode(day)
    document["scenario"] = {"name": scenario.name, "locked": scenario.locked}
    document["scenario"] |= {"studies": studies} if studies else {}
    return json.dumps(document, allow_nan=False).encode()


def import_scenario(store: Store, content: bytes, file_name: str) -> Scenario:
    """Save a scenario file or any plan file as a new scenario, if its plan passes every rule."""
    result = checked(planfile.loads(content, file_name), f"The plan in {file_name}")
    if not result.problem.routed:
        raise InputError(
            f"{file_name} holds loads without routes, so it is no scenario. "
            "Open it on the page Fewest trucks, under Open a saved plan."
        )
    match about := json.loads(content).get("scenario"):
        case {"name": str(name), "locked": int(locked)} if 0 <= locked <= len(result.plan.trucks):
            pass
        case _:
            name, locked = PurePath(file_name).stem, 0
    found = about.get("studies") if isinstance(about, dict) else None
    entries = found.items() if isinstance(found, dict) else ()  # each is checked when it is opened
    studies = {kind: json.dumps(study) for kind, study in entries if kind.isascii()}
    return store.add(
        name,
        result.problem,
        result.settings,
        result.plan,
        locked=locked,
        account=result.account,
        studies=studies,
    )
