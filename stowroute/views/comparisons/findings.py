"""What a comparison shows, in sentences and as a table."""

from __future__ import annotations

import math
from typing import NamedTuple

import pandas as pd

from solver import Plan
from stowroute.batches import KINDS, RULE_STUDIES, Batch, Variant
from stowroute.batches.batch import saves_by_uneven_hours
from stowroute.batches.cases import NO_RULE_APPLIES, TRAFFIC
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.views.comparisons.driver_time import driver_time, driving_matters, time_against
from stowroute.views.loads.fill import fills
from stowroute.views.plans.brief import improved_baseline, shifts_in_words, what_if_in_words
from stowroute.views.plans.summary import (
    OTHER_CURRENCIES,
    has_costs,
    minutes_out,
    plan_fill,
    share_a_currency,
)

# The rule that each looser variant leaves out.
RULE_NAMES = {
    "no-fragility": "Fragility",
    "no-lifo": "Unloading order",
    "no-support": "Support",
    "loading-only": "All loading rules",
    "no-bearing": "Bearing",
    "no-stability": "Stability",
    "no-axles": "Axle limits",
    "no-balance": "Balance",
    "no-lifting": "The lifting limit",
    "no-safety": "All these rules",
}
_STOPPED = (
    "Stopped early: some variants had less search than others, or none, so treat the differences with care."
)
_THEORETICAL = (
    "Theoretical variants have no support rule: their boxes may hang in the air, so they cannot be loaded."
)
_OTHER_STUDIES = "The number of trucks, their type and the demand can still be varied."
_CHEAPEST = "Each plan is the cheapest that was found, so one that costs less may still drive further."
_LESS_EVEN = "With even hours, a plan can cost less just because its hours are less even. That is no saving."


class Finding(NamedTuple):
    variant: Variant
    subject: str
    sentence: str  # plain text with users' names


def title(batch: Batch) -> str:
    return KINDS[batch.kind].question if batch.kind in KINDS else "Scenarios side by side"


def priced(batch: Batch) -> bool:
    results = [variant.result for variant in batch.variants]
    return any(has_costs(result.problem) for result in results) and share_a_currency(results)


def caveats(batch: Batch) -> list[str]:
    theoretical = any(variant.theoretical for variant in batch.variants)
    base = batch.baseline.result.plan
    plans = [variant.result.plan for variant in batch.variants]
    longer = any(plan.cost < base.cost and plan.distance > base.distance for plan in plans)
    said = [_STOPPED] if batch.stopped else []
    if theoretical:
        said.append(_THEORETICAL)
    if any(map(batch.only_looks_cheaper, batch.variants)):
        said.append(_LESS_EVEN)
    elif longer and not batch.baseline.result.problem.even:
        said.append(_CHEAPEST)
    if batch.kind in RULE_STUDIES and not batch.baseline.result.problem.places_boxes:
        said.append(f"{NO_RULE_APPLIES} {_OTHER_STUDIES}")
    if not share_a_currency(variant.result for variant in batch.variants):
        said.append(OTHER_CURRENCIES)
    if batch.locked:
        said.append("The locked trucks stay as loaded in every variant.")
    if batch.left_out:
        said.append(f"Left out, as locked trucks could not stay: {', '.join(batch.left_out)}.")
    return said


def findings(batch: Batch, units: Units) -> list[Finding]:
    """One for each variant but the baseline."""
    base, money = batch.baseline, priced(batch)
    found = []
    for variant in batch.variants:
        if variant is base:
            continue
        hours = _hours_traded(base.result, variant.result, units)
        if batch.kind in RULE_STUDIES and variant.name in RULE_NAMES and base.name == "all":
            subject = RULE_NAMES[variant.name]
            sentence = _rule_sentence(subject, base.result, variant.result, units, money)
        elif batch.kind == "demand" and _is_no_worse(variant.result, base.result) and not hours:
            subject, sentence = variant.label, "No higher cost was found."
        elif variant.result.is_what_if_of(base.result):
            subject, sentence = variant.label, what_if_in_words(variant.result, units)[0]
        else:
            subject, sentence = variant.label, _variant_sentence(base.result, variant.result, units, money)
        if batch.kind == TRAFFIC:
            times = time_against(driver_time(base.result), driver_time(variant.result), "the baseline", units)
            sentence = f"{sentence} {times}".rstrip()
        found.append(Finding(variant, subject, sentence))
    return found


def _is_no_worse(one: Result, other: Result) -> bool:
    return len(one.plan.unserved) <= len(other.plan.unserved) and one.plan.cost <= other.plan.cost


def _rule_sentence(rule: str, strict: Result, loose: Result, units: Units, money: bool) -> str:
    if effects := _effects(loose.plan, strict.plan, units, money):
        return f"With {rule.lower()}, the plan {effects}.{_hours_traded(loose, strict, units)}"
    return f"No better plan was found without {rule.lower()}, so there is nothing to save here."


def _variant_sentence(base: Result, other: Result, units: Units, money: bool) -> str:
    effects = _effects(base.plan, other.plan, units, money)
    if not effects:
        return "No difference in cost, distance or trucks."
    return f"The plan {effects}.{_hours_traded(base, other, units)}"


def _hours_traded(old: Result, new: Result, units: Units) -> str:
    """A further sentence, where the difference in cost is only the price of even hours."""
    if saves_by_uneven_hours(new, old):
        lead = "That is no saving, for its hours are less even"
    elif saves_by_uneven_hours(old, new):
        lead = "That pays for more even hours"
    else:
        return ""
    return f" {lead}: shifts last {shifts_in_words(new.plan, units)}, not {shifts_in_words(old.plan, units)}."


def _effects(old: Plan, new: Plan, units: Units, money: bool) -> str:
    """As in "costs 41.20 more, is 12 km longer and needs 1 more truck"; empty if nothing differs."""
    cost = round(new.cost, 2) - round(old.cost, 2) if money else 0  # as the table's figures differ
    distance = (
        units.distance.value(new.distance) - units.distance.value(old.distance)
    ) * units.distance.worth
    trucks, unserved = len(new.shifts) - len(old.shifts), len(new.unserved) - len(old.unserved)
    if not (cost or distance or trucks or unserved):
        return ""
    parts = []
    if unserved > 0:
        parts.append(f"leaves {counted(unserved, 'more order' if old.unserved else 'order')} unserved")
    elif unserved < 0:
        parts.append(f"serves {counted(-unserved, 'more order')}")
    if cost:
        parts.append(
            f"costs {units.cost(abs(cost))} {'more' if cost > 0 else 'less'}{_share(cost, old.cost)}"
        )
    elif money:
        parts.append("costs the same")
    change = f"{units.distance(abs(distance))} {'longer' if distance > 0 else 'shorter'}"
    parts.append(f"is {change}{_share(distance, old.distance)}" if distance else "is as long")
    fleet = counted(trucks, f"more {new.noun}") if trucks > 0 else f"{counted(-trucks, new.noun)} fewer"
    return f"{', '.join(parts)} and uses {fleet if trucks else f'the same number of {new.noun}s'}"


def _share(change: float, whole: float) -> str:
    share = 100 * change / whole if whole else 0
    return f" ({share:+.1f}\u00a0%)".replace("-", "−") if abs(share) >= 0.05 else ""


def _percent_full(result: Result, capacity: str) -> int | None:
    fill = fills(result.as_loaded.problem, result.plan.trucks).get(capacity)
    return None if fill is None or fill.limit == math.inf else round(100 * (fill.share or 0))


def _driver_columns(batch: Batch, variant: Variant, units: Units) -> dict[str, float]:
    results = [each.result for each in batch.variants]
    if not driving_matters(result.problem for result in results):
        return {}
    time, has_breaks = driver_time(variant.result), any(t.breaks for r in results for t in r.plan.trucks)
    minutes = {"Driving": time.driving} | ({"Breaks": time.breaks} if has_breaks else {})
    if units.unitless:
        return {name: round(each, 1) for name, each in minutes.items()}
    return {f"{name} (h)": round(each / 60, 1) for name, each in minutes.items()}


def comparison_table(batch: Batch, units: Units) -> pd.DataFrame:
    rows = []
    main = plan_fill(batch.baseline.result)
    for variant in batch.variants:
        plan = variant.result.plan
        improved = improved_baseline(batch.baseline.result, variant.result)
        note = f"against {units.cost(improved.cost)}, the baseline after as much search" if improved else ""
        rows.append(
            {
                "Variant": variant.label,
                "Cost": round(plan.cost, 2),
                units.distance.heading("Distance"): units.distance.value(plan.distance),
                "Trucks": len(plan.shifts),
                **(
                    {f"Fill {main.label(units)} (%)": _percent_full(variant.result, main.capacity)}
                    if main
                    else {}
                ),
                "Time" if units.unitless else "Hours": round(
                    minutes_out(plan.trucks) / (1 if units.unitless else 60), 1
                ),
                **_driver_columns(batch, variant, units),
                "Unserved": len(plan.unserved),
                "Note": ", ".join(
                    (["baseline"] if variant is batch.baseline else [])
                    + (["theoretical"] if variant.theoretical else [])
                    + (["cheaper only by less even hours"] if batch.only_looks_cheaper(variant) else [])
                    + ([note] if note else [])
                ),
            }
        )
    table = pd.DataFrame(rows)
    return table if priced(batch) else table.drop(columns="Cost")
