"""Typical figures follow a preset through a new name, and go when its size changes."""

import pytest

from stowroute.common import planfile
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.reading.presets import PRESETS, typical_parts
from stowroute.reading.purposes import FOR_ROUTES
from stowroute.store.firm import Trucks
from stowroute.ui.trucks.editor import _Table

RENAME, UNNAME, LENGTHEN, RELOAD = {"vehicle": " Ann's  van"}, {"vehicle": None}, {"length": 400.0}, {}


def van_after(units, *edits):
    table = _Table()
    table.draw_from(Trucks((PRESETS["Van"],)), units)
    for cells in edits:
        if cells:
            table.hand_in([table.records[0] | cells], FOR_ROUTES, lambda shown, wanted: None)
        else:
            trucks, table = planfile.decode(Trucks, planfile.encode(table.trucks)), _Table()
            table.draw_from(trucks, units)
    (van,) = table.trucks.usable
    return van


@pytest.mark.parametrize("units", [METRIC, IMPERIAL])
@pytest.mark.parametrize(
    "edits",
    [
        (RENAME, LENGTHEN),
        (LENGTHEN, RENAME),
        (RENAME | LENGTHEN,),
        (RENAME, RELOAD, LENGTHEN),
        (LENGTHEN, RELOAD, RENAME),
        (UNNAME, RELOAD, RENAME, LENGTHEN),
    ],
)
def test_a_renamed_and_lengthened_preset_loses_its_axles_and_arches(units, edits):
    van = van_after(units, *edits)
    assert (van.name, van.axles, van.arches, typical_parts(van)) == ("Ann's van", None, (), ["opening"])


@pytest.mark.parametrize("units", [METRIC, IMPERIAL])
def test_a_preset_that_is_only_renamed_stays_typical(units):
    van = van_after(units, RENAME, RELOAD, {"count": 2})
    assert (van.axles, van.payload) == (PRESETS["Van"].axles, PRESETS["Van"].payload)
    assert van.axles.typical
    assert typical_parts(van) == ["opening", "wheel arches"]


def test_a_trucks_own_figures_stay_when_it_is_lengthened():
    van = van_after(METRIC, RENAME, {"wheelbase": 430.0, "arch_length": 80.0}, RELOAD, LENGTHEN)
    assert (van.axles.wheelbase, van.axles.typical, van.arch_length) == (4300, False, 800)
