"""Changes that have not been solved yet. They outlast a look at another page, and a change of units."""

from __future__ import annotations

from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any

import pandas as pd
import streamlit as st

from solver import Vehicle
from stowroute.common.units import Units


@dataclass
class EditedTable:
    untouched: pd.DataFrame
    start: pd.DataFrame  # the editor reports its changes against this
    edited: pd.DataFrame

    def take(self, changes: dict[str, Any]) -> None:
        """As the editor reports them: the click that ends an edit may also leave the page."""
        rows = self.start.to_dict("records")
        kept = (
            row | changes["edited_rows"].get(number, {})
            for number, row in enumerate(rows)
            if number not in changes["deleted_rows"]
        )
        edited = pd.DataFrame([*kept, *changes["added_rows"]], columns=self.start.columns)
        self.edited = edited.astype(self.start.dtypes.to_dict(), errors="ignore")


@dataclass
class Draft:
    units: Units  # of the tables
    key: str = field(default_factory=lambda: f"what if {token_hex(4)}")  # begins its widgets' keys
    tables: dict[str, EditedTable] = field(default_factory=dict)
    fleet: tuple[Vehicle, ...] | None = None  # as the counters or the truck table last handed it over
    handovers: int = 0

    @property
    def is_in_table(self) -> bool:
        return self.handovers % 2 == 1

    @property
    def fleet_key(self) -> str:
        return f"{self.key} fleet {self.handovers}"

    def hand_over(self, fleet: tuple[Vehicle, ...]) -> None:
        self.fleet, self.handovers = fleet, self.handovers + 1


def draft_for(scenario_id: str, units: Units) -> Draft:
    """Tables that have been edited keep their units: a size typed in centimetres is not one in inches."""
    draft: Draft = st.session_state.setdefault(f"draft of {scenario_id}", Draft(units))
    if draft.units != units and all(table.edited.equals(table.untouched) for table in draft.tables.values()):
        draft.units, draft.tables = units, {}
    return draft


def discard(scenario_id: str) -> None:
    st.session_state.pop(f"draft of {scenario_id}", None)
