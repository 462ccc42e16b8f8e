"""What a comparison shows, in sentences and as a table."""

from __future__ import annotations

from typing import NamedTuple

import pandas as pd

from planner.batches import KINDS, RULES, Batch, Variant
from planner.result import Result
from planner.units import Units, counted
from planner.views.summary import fill, has_costs, minutes_out

# The rule that each looser variant leaves out.
RULE_NAMES = {
    "no-fragility": "Fragility",
    "no-lifo": "Unloading order",
    "no-support": "Support",
    "loading-only": "All three rules",
}
_STOPPED = (
    "Stopped early: some variants had less search than others, or none, so treat the differences with care."
)
_THEORETICAL = (
    "Theoretical variants have no support rule: their boxes may hang in the air, so they cannot be loaded."
)


class Finding(NamedTuple):
    variant: Variant
    subject: str
    sentence: str  # plain text with users' names


def title(batch: Batch) -> str:
    return KINDS[batch.kind].question if batch.kind in KINDS else "Scenarios side by side"


def priced(batch: Batch) -> bool:
    return any(has_costs(variant.result.problem) for variant in batch.variants)


def caveats(batch: Batch) -> list[str]:
    theoretical = any(variant.theoretical for variant in batch.variants)
    return [_STOPPED] * batch.stopped + [_THEORETICAL] * theoretical


def findings(batch: Batch, units: Units) -> list[Finding]:
    """One for each variant but the baseline."""
    base, money = batch.baseline, priced(batch)
    found = []
    for variant in batch.variants:
        if variant is base:
            continue
        if batch.kind == RULES and variant.name in RULE_NAMES and base.name == "all":
            subject = RULE_NAMES[variant.name]
            sentence = _rule_sentence(subject, base.result, variant.result, units, money)
        else:
            subject, sentence = variant.label, _variant_sentence(base, variant.result, units, money)
        found.append(Finding(variant, subject, sentence))
    return found


def _rule_sentence(rule: str, strict: Result, loose: Result, units: Units, money: bool) -> str:
    ending = "" if rule == RULE_NAMES["loading-only"] else "s"
    effects = _effects(loose, strict, units, money)
    lost = len(strict.plan.unserved) - len(loose.plan.unserved)
    if lost:
        orders = f"{abs(lost):,} {'more' if lost > 0 else 'fewer'} order{'s' * (abs(lost) > 1)}"
        return f"{rule} leave{ending} {orders} unserved, with {effects or 'the same totals'}."
    if not effects:
        it = "it" if ending else "them"
        return f"{rule} cost{ending} nothing here: no better plan was found without {it}."
    return f"{rule} mean{ending} {effects}."


def _variant_sentence(base: Variant, other: Result, units: Units, money: bool) -> str:
    effects = _effects(base.result, other, units, money)
    before, after = len(base.result.plan.unserved), len(other.plan.unserved)
    if before != after:
        served = f"Leaves {counted(after, 'order')} unserved" if after else "Serves every order"
        served += (f" instead of {before:,}" if before and after else "") + ", with"
        return f"{served} {effects or 'the same totals'}."
    return f"{effects[0].upper()}{effects[1:]}." if effects else f"No different from “{base.label}”."


def _effects(before: Result, after: Result, units: Units, money: bool) -> str:
    """As in "41.20 more in cost (+3.1 %), 12 km more driving and 1 more truck"; empty if nothing differs."""
    old, new = before.plan, after.plan
    cost = round(new.cost - old.cost, 2) if money else 0
    distance, trucks = new.distance - old.distance, len(new.trucks) - len(old.trucks)
    if not units.distance.value(distance):
        distance = 0
    if not (cost or distance or trucks):
        return ""

    def way(change: float) -> str:
        return "more" if change > 0 else "less"

    parts = [
        f"{units.cost(abs(cost))} {way(cost)} in cost{_share(cost, old.cost)}" if cost else "the same cost"
    ]
    parts.append(
        f"{units.distance(abs(distance))} {way(distance)} distance{_share(distance, old.distance)}"
        if distance
        else "the same distance"
    )
    fleet = f"{counted(abs(trucks), 'truck')} {'more' if trucks > 0 else 'fewer'}"
    return f"{', '.join(parts if money else parts[1:])} and {fleet if trucks else 'as many trucks'}"


def _share(change: float, whole: float) -> str:
    share = 100 * change / whole if whole else 0
    return f" ({share:+.1f}\u00a0%)".replace("-", "−") if abs(share) >= 0.05 else ""


def comparison_table(batch: Batch, units: Units) -> pd.DataFrame:
    rows = []
    for variant in batch.variants:
        problem, plan = variant.result.problem, variant.result.plan
        rows.append(
            {
                "Variant": variant.label,
                "Cost": round(plan.cost, 2),
                units.distance.heading("Distance"): units.distance.value(plan.distance),
                "Trucks": len(plan.trucks),
                "Fill by volume (%)": round(100 * fill(problem, plan.trucks).by_volume),
                "Time" if units.unitless else "Hours": round(
                    minutes_out(plan.trucks) / (1 if units.unitless else 60), 1
                ),
                "Unserved": len(plan.unserved),
                "Note": ", ".join(
                    ["baseline"] * (variant is batch.baseline) + ["theoretical"] * variant.theoretical
                ),
            }
        )
    table = pd.DataFrame(rows)
    return table if priced(batch) else table.drop(columns="Cost")
