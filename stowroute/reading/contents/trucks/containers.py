"""Containers that are not marked as such, as in a fleet that was stored before they could be."""

from __future__ import annotations

from collections.abc import Sequence

from solver import Vehicle
from stowroute.common.errors import Finding
from stowroute.reading.findings import Findings, some
from stowroute.reading.presets import PRESETS
from stowroute.reading.tables.table import Table


def note_unmarked_containers(fleet: Sequence[Vehicle], tables: Sequence[Table], findings: Findings) -> None:
    """They go by their name, or by a preset's sizes. A table with the column has said what it means."""
    if any("container" in table.columns for table in tables):
        return
    sizes = {(kind.length, kind.width, kind.height) for kind in PRESETS.values() if kind.container}
    names = [
        truck.name
        for truck in fleet
        if truck.is_measured
        and not truck.container
        and ("container" in truck.name.casefold() or (truck.length, truck.width, truck.height) in sizes)
    ]
    if names:
        message = (
            f"Not marked as a container, so the load is not balanced along its length: {some(names)}. "
            "If it is lifted by crane, write yes in the trucks' column container."
        )
        findings.assume(Finding(message))
