"""Editing the kinds of pallet and cage."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solver import LoadUnit
from solver.for_app import USUAL_UNITS
from stowroute.actions.open_draft import OpenDraft
from stowroute.common import planfile
from stowroute.reading.findings import some
from stowroute.reading.notation.load_units import overlaid
from stowroute.store.merging import ConflictError, merged


def shown_units(seen: OpenDraft) -> tuple[LoadUnit, ...]:
    """The presets as the firm has changed them, and its own."""
    return overlaid(USUAL_UNITS, seen.setup.load_units)


def edit_load_units(seen: OpenDraft, shown: Sequence[LoadUnit], wanted: Sequence[LoadUnit]) -> None:
    """What differs between `shown` and `wanted` is changed. A preset that is removed gets its figures back.

    A demo and a loading job keep their changes to themselves.
    """
    now = seen.now()
    try:
        entries = merged(*(planfile.encode(tuple(each)) for each in (shown, wanted, shown_units(now))))
        units = [planfile.decode(LoadUnit, entry) for entry in entries]
    except ValueError as error:  # each change was sound, but not both together
        raise ConflictError from error
    firms = now.firm.value.settings.load_units if now.is_loading and not now.is_demo else ()
    own = tuple(unit for unit in units if unit not in overlaid(USUAL_UNITS, firms))
    if now.is_firms:
        edit = now.firm.to(now.firm.value.with_settings(load_units=own))
    else:
        edit = now.draft.to(replace(now.draft.value, load_units=own))
    names = dict.fromkeys(unit.name for unit in (*wanted, *shown) if (unit in shown) != (unit in wanted))
    seen.change(f"Load units changed: {some(names)}", edit)
