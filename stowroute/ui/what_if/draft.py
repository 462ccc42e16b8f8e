"""Changes that have not been solved yet. They outlast another page, a reload and a change of units."""

from __future__ import annotations

from dataclasses import dataclass, replace

import pandas as pd

from solver import Problem
from stowroute.common import planfile
from stowroute.common.units import IMPERIAL, METRIC, Units
from stowroute.store import Scenario, Workspace
from stowroute.store.firm import Trucks
from stowroute.ui.controls import Report, rows_after
from stowroute.ui.form import Form


@dataclass(frozen=True)
class WhatIfDraft:
    form: Form
    base: Problem
    units: Units  # of the tables

    @property
    def trucks(self) -> Trucks:
        edited = self.form.get("trucks")
        return planfile.decode(Trucks, edited) if edited else Trucks(self.base.fleet)

    def set_trucks(self, trucks: Trucks) -> None:
        self.form.set("trucks", planfile.encode(trucks))

    def reports(self, table: str) -> list[Report]:
        return list(self.form.get(f"table {table}", []))

    def set_reports(self, table: str, reports: list[Report]) -> None:
        self.form.set("imperial", self.units.imperial)
        self.form.set(f"table {table}", reports)


def draft_for(workspace: Workspace, scenario: Scenario, base: Problem, units: Units) -> WhatIfDraft:
    """Tables that have been edited keep their units: a size typed in centimetres is not one in inches."""
    form = Form(workspace, f"what if {scenario.id}")
    if not units.unitless and form.get("imperial", units.imperial) != units.imperial:
        units = replace(METRIC if units.imperial else IMPERIAL, currency=units.currency)
    return WhatIfDraft(form, base, units)


def with_report(table: pd.DataFrame, report: Report) -> pd.DataFrame:
    rows = [{str(name): cell for name, cell in row.items()} for row in table.to_dict("records")]
    edited = pd.DataFrame(rows_after(rows, report), columns=table.columns)
    return edited.astype(table.dtypes.to_dict(), errors="ignore")
