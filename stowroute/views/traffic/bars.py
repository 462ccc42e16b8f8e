"""A day's traffic as bars: one for each hour, or for a part of it where a period begins or ends within it."""

from __future__ import annotations

from typing import Any

from stowroute.reading.notation.clocks import format_clock
from stowroute.traffic.areas import Area, Traffic
from stowroute.traffic.day import DAY
from stowroute.traffic.week import factor_at, spans_between, steps_on


def bars_of(traffic: Traffic, area: Area, weekday: str) -> list[dict[str, Any]]:
    """A bar is `inherited` where the area has no period of its own, and so has the factor of everywhere."""
    own, around = steps_on(area.periods, weekday), steps_on(traffic.everywhere.periods, weekday)
    return [
        {
            "start": start,
            "end": end,
            "factor": factor_at([*around, *own], start) or 1.0,
            "inherited": factor_at(own, start) is None,
            "label": f"{format_clock(start)}–{format_clock(end)}",
        }
        for start, end in spans_between([*own, *around], range(0, int(DAY) + 1, 60))
    ]
