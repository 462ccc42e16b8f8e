"""How long a stop takes where its row does not say."""

from __future__ import annotations

from collections.abc import Sequence

from stowroute.common.errors import Finding
from stowroute.reading.choices import Choices
from stowroute.reading.contents.customers.sites import SiteEntry
from stowroute.reading.findings import Findings

_LONGEST = 24 * 60


def give_stop_times(stops: Sequence[tuple[SiteEntry, int]], choices: Choices, findings: Findings) -> None:
    """Each stop comes with its number of boxes."""
    per_stop, per_box = choices.stop_minutes or 0.0, choices.box_minutes or 0.0
    if not (0 <= per_stop <= _LONGEST and 0 <= per_box <= _LONGEST):
        message = f"The minutes for a stop and for a box must lie between 0 and {_LONGEST:,}."
        findings.errors.append(Finding(message, flag="--stop-minutes, --box-minutes"))
        return
    untimed = [(entry, boxes) for entry, boxes in stops if "service_minutes" not in entry.values]
    for entry, boxes in untimed:
        entry.values["service_minutes"] = per_stop + per_box * boxes
    for entry, _ in stops:
        entry.values["service_minutes"] += entry.added_minutes
    if untimed and choices.stop_minutes is None and choices.box_minutes is None:
        which = "The stops" if len(untimed) == len(stops) else f"{len(untimed):,} of the {len(stops):,} stops"
        message = f"{which} take no time, so the day will look shorter than it is. Say how long a stop takes."
        findings.doubt(Finding(message, flag="--stop-minutes, --box-minutes"), "stop_minutes")
    elif untimed:
        message = (
            f"Where a row gives no time, a stop takes {per_stop:g} minutes, "
            f"and {per_box:g} more for each box."
        )
        findings.assume(Finding(message))
