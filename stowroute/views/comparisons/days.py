"""Many days on one page: trucks and cost by day, and how many trucks the firm needs."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from html import escape

import pandas as pd

from solver.for_app import CROWDED_OUT, contains
from stowroute.batches import Batch
from stowroute.common.provenance import still_to_do
from stowroute.common.units import Units, counted
from stowroute.reading.findings import some
from stowroute.views import style
from stowroute.views.plans.own_plan import OwnPlanComparison, compared, saving_in_words
from stowroute.views.plans.summary import Figure, has_costs

_COVERED = {"half": 0.5, "nine in ten": 0.9, "all": 1.0}
_WIDTH, _HEIGHT, _TOP, _BOTTOM = 1000, 190, 18, 22
_MOST_LABELLED = 32
_THEIRS = "#94a3b8"
_UNDONE = "Some orders are in none of these figures, so the days may cost more and need more trucks."


def trucks_covering(counts: Sequence[int], share: float) -> int:
    return sorted(counts)[math.ceil(round(share * len(counts), 9)) - 1]


def _pairs(batch: Batch) -> list[OwnPlanComparison | None]:
    return [compared(variant.result) for variant in batch.variants]


def headline(batch: Batch, units: Units) -> list[Figure]:
    plans, pairs = [variant.result.plan for variant in batch.variants], _pairs(batch)
    ours, theirs = [len(plan.shifts) for plan in plans], [both.theirs.trucks for both in pairs if both]
    figures = [
        Figure(
            f"Trucks for {name} of the days",
            f"{trucks_covering(ours, share):,}",
            f"your own plans: {trucks_covering(theirs, share):,}" if len(theirs) == len(ours) else "",
        )
        for name, share in _COVERED.items()
    ]
    figures.append(
        Figure("Distance", units.distance(sum(p.distance for p in plans)), counted(len(plans), "day"))
    )
    if _is_priced(batch):
        figures.append(Figure("Cost", units.cost(sum(plan.cost for plan in plans))))
    return figures


def sentences(batch: Batch, units: Units) -> list[str]:
    """The saving, then all that qualifies it. Plain text with users' names."""
    results, pairs = [variant.result for variant in batch.variants], list(filter(None, _pairs(batch)))
    said = []
    if pairs:
        theirs, ours = (
            sum(side[1:], side[0]) for side in zip(*((b.theirs, b.ours) for b in pairs), strict=True)
        )
        saving = saving_in_words(theirs, ours, units, _is_priced(batch), "truck-day")
        said.append(f"Over {counted(len(pairs), 'day')} with routes of your own: {saving}")
        if apart := sum(both.left_by_us + both.without_route for both in pairs):
            said.append(f"That leaves aside {counted(apart, 'stop')} that only one of the two plans serves.")
        if broken := sum(bool(r.plan.own_plan and r.plan.own_plan.violations) for r in results):
            said.append(f"On {counted(broken, 'day')} your own plan breaks rules that ours keeps.")
        if any(r.plan.own_plan and r.plan.own_plan.reordered for r in results):
            said.append("Routes without a sequence were given the best order found.")
    if undone := still_to_do(*(result.problem for result in results)):
        said += [_UNDONE + (" The saving may be smaller too." if pairs else ""), *undone]
    if batch.left_out:
        days = some(batch.left_out)
        said.append(f"Not counted, as every order was left out for its status or for an error: {days}.")
    if short := [r for r in results if r.plan.unserved]:
        left = counted(sum(len(r.plan.unserved) for r in short), "order")
        lacks_trucks = any(contains(e.reason, CROWDED_OUT) for r in short for e in r.plan.unserved)
        why = ", so more trucks may be needed" if lacks_trucks else ". Each day’s own plan says why"
        said.append(f"On {counted(len(short), 'day')} we leave {left} unserved{why}.")
    if any(result.plan.by_carrier for result in results):
        said.append("Orders that go by carrier count in the cost, and need no truck.")
    by_type = [Counter(shift[0].vehicle for shift in result.plan.shifts) for result in results]
    kinds = [kind for kind in results[0].problem.fleet if any(day[kind.name] for day in by_type)]
    if len(kinds) > 1 and not any(kind.is_named for kind in kinds):
        most = ", ".join(f"{max(day[kind.name] for day in by_type)} × {kind.name}" for kind in kinds)
        said.append(f"The most of each type on any day: {most}.")
    said += [
        f"In doubt: {doubt}"
        for doubt in dict.fromkeys(d for r in results for d in r.problem.provenance.doubts)
    ]
    if batch.stopped:
        said.append("Stopped early: some days are missing, or had less search.")
    return said


def _is_priced(batch: Batch) -> bool:
    return any(has_costs(variant.result.problem) for variant in batch.variants)


def days_table(batch: Batch, units: Units) -> pd.DataFrame:
    """The saving is on the stops that both plans serve."""
    rows, distance, is_priced = [], units.distance, _is_priced(batch)
    for variant, both in zip(batch.variants, _pairs(batch), strict=True):
        plan = variant.result.plan
        row = {
            "Day": variant.label,
            "Stops": len(variant.result.problem.customers),
            "Unserved": len(plan.unserved),
            "Trucks": len(plan.shifts),
            distance.heading("Distance"): distance.value(plan.distance),
            "Cost": round(plan.cost, 2),
        }
        if both and (own := plan.own_plan):
            saved = both.theirs.cost - both.ours.cost
            row |= {
                "Own trucks": own.trucks,
                distance.heading("Own distance"): distance.value(own.distance),
                "Own cost": round(own.cost, 2),
                "Saving" if is_priced else distance.heading("Saving"): (
                    round(saved, 2) if is_priced else distance.value(saved)
                ),
                "Own rules broken": len(own.violations),
            }
        rows.append(row)
    table = pd.DataFrame(rows).drop(columns=[] if is_priced else ["Cost", "Own cost"], errors="ignore")
    return table.astype({name: "Int64" for name in ("Own trucks", "Own rules broken") if name in table})


def charts(batch: Batch, units: Units) -> dict[str, str]:
    """Bars as SVG, by title: ours, and beside them the firm's own."""
    plans = [variant.result.plan for variant in batch.variants]
    days = [variant.name[5:] for variant in batch.variants]
    owns = [plan.own_plan for plan in plans]
    key = " (grey: your own plan)" if any(owns) else ""
    title, worth = (
        ("Cost", 1.0) if _is_priced(batch) else (units.distance.heading("Distance"), units.distance.worth)
    )
    return {
        f"Trucks by day{key}": _bars(
            days, [len(p.shifts) for p in plans], [o.trucks if o else None for o in owns]
        ),
        f"{title} by day{key}": _bars(
            days,
            [p.cost / worth for p in plans],
            [o.cost / worth if o and o.cost < math.inf else None for o in owns],
        ),
    }


def _bars(days: Sequence[str], ours: Sequence[float], theirs: Sequence[float | None]) -> str:
    series = ([(theirs, _THEIRS)] if any(theirs) else []) + [(ours, style.ACCENT)]
    pitch, floor = _WIDTH / len(days), _HEIGHT - _BOTTOM
    width = min(0.8 * pitch / len(series), 60)
    scale = (floor - _TOP) / (max(value or 0 for values, _ in series for value in values) or 1)
    shapes = []
    for position, day in enumerate(days):
        middle = (position + 0.5) * pitch
        for number, (values, colour) in enumerate(series):
            x, value = middle + (number - len(series) / 2) * width, values[position] or 0
            top, text = floor - value * scale, f"{value:,.0f}"
            shapes.append(f'<path fill="{colour}" d="M{x:.1f} {floor}V{top:.1f}h{width - 1:.1f}V{floor}z"/>')
            if value and 5.2 * len(text) < width + 6:
                shapes.append(f'<text x="{x + width / 2:.1f}" y="{top - 4:.1f}" font-size="9">{text}</text>')
        if position % math.ceil(len(days) / _MOST_LABELLED) == 0:
            shapes.append(f'<text x="{middle:.1f}" y="{_HEIGHT - 6}" font-size="10">{escape(day)}</text>')
    look = f'text-anchor="middle" font-family="sans-serif" fill="{style.MUTED}"'
    look += ' xmlns="http://www.w3.org/2000/svg"'
    return f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" {look}>{"".join(shapes)}</svg>'
