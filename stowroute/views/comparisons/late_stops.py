"""The stops that would be late in a what-if's baseline, as a table. The command starts without pandas."""

from __future__ import annotations

import pandas as pd

from stowroute.common.units import Units
from stowroute.common.what_if_effect import DrivenUnchanged
from stowroute.views.times.hours import excess_in_words


def late_table(driven: DrivenUnchanged, units: Units) -> pd.DataFrame:
    """Without the columns in which no stop has anything."""
    rows = [
        {
            "Customer": stop.name,
            "Truck": stop.truck,
            "Planned": units.clock(stop.planned),
            "Would begin": units.clock(stop.begins),
            "Late for its window": excess_in_words(stop.past_window, units) if stop.past_window else "",
            "Late for its slot": excess_in_words(stop.past_slot, units) if stop.past_slot else "",
            "Note": "Waits for its next window" if stop.waits else "",
        }
        for stop in driven.late
    ]
    table = pd.DataFrame(rows)
    return table[[name for name in table if table[name].any()]]
