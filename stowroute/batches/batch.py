"""Plans that are to be compared, and their JSON file."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from solver import check, rank
from stowroute.batches.cases import DATES, KINDS
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.result import Result

SCENARIOS = "scenarios"
_FORMAT_VERSION = 1  # each plan in it has its own


@dataclass(frozen=True)
class Variant:
    name: str  # for scripts
    label: str  # for people
    result: Result

    @property
    def theoretical(self) -> bool:
        return self.result.problem.places_boxes and not self.result.problem.rules.support


@dataclass(frozen=True, kw_only=True)
class Batch:
    kind: str  # one of KINDS, DATES or SCENARIOS
    variants: tuple[Variant, ...]
    baseline_name: str  # the variant that the others are measured against
    stopped: bool = False  # ended early: variants may be missing, or have had unequal time
    locked: int = 0  # so many trips, the first of each plan, were kept as loaded
    left_out: tuple[
        str, ...
    ] = ()  # the labels of variants in which they could not be, or of days with no order left

    @staticmethod
    def of_scenarios(results: Mapping[str, Result]) -> Batch:
        """Any plans side by side, measured against the first."""
        variants = tuple(Variant(name, name, result) for name, result in results.items())
        return Batch(kind=SCENARIOS, variants=variants, baseline_name=variants[0].name)

    @property
    def baseline(self) -> Variant:
        return next((found for found in self.variants if found.name == self.baseline_name), self.variants[0])

    def only_looks_cheaper(self, variant: Variant) -> bool:
        """Does it undercut some other variant only by having less even hours?"""
        return any(saves_by_uneven_hours(variant.result, other.result) for other in self.variants)

    def is_overtaken_by(self, own: Result) -> bool:
        """A study starts from its scenario's plan, so a plan that beats it has been changed since."""
        alike = [variant.result.plan for variant in self.variants if variant.result.problem == own.problem]
        return any(rank(own.problem, own.plan) < rank(own.problem, plan) for plan in alike)


def saves_by_uneven_hours(one: Result, other: Result) -> bool:
    """`one` costs less, and yet it is the worse plan to someone who wants even hours."""
    if not (one.problem.even and other.problem.even and round(one.plan.cost, 2) < round(other.plan.cost, 2)):
        return False
    (left, cost), (other_left, other_cost) = rank(one.problem, one.plan), rank(other.problem, other.plan)
    return left == other_left and cost >= other_cost


def dumps(batch: Batch) -> str:
    variants = [
        {
            "name": variant.name,
            "label": variant.label,
            "theoretical": variant.theoretical,
            "plan": planfile.to_document(variant.result),
        }
        for variant in batch.variants
    ]
    head = {"format_version": _FORMAT_VERSION, "kind": batch.kind, "baseline": batch.baseline_name}
    if batch.locked or batch.left_out:
        head |= {"locked": batch.locked, "left_out": batch.left_out}
    return json.dumps({**head, "stopped": batch.stopped, "variants": variants}, ensure_ascii=False)


def loads(text: str | bytes, source: str = "The comparison") -> Batch:
    """Read a comparison, and refuse it if one of its plans breaks its rules."""
    try:
        batch = from_document(json.loads(text), source)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source} is not a readable comparison: {error}") from error
    for variant in batch.variants:
        if violations := check(variant.result.problem, variant.result.plan):
            raise InputError(f"{source}: the plan for {variant.label} breaks its rules. {violations[0]}")
    return batch


def from_document(document: Any, source: str) -> Batch:
    """The plans are not checked."""
    try:
        variants = tuple(
            Variant(str(entry["name"]), str(entry["label"]), planfile.from_document(entry["plan"], source))
            for entry in document["variants"]
        )
        kind, baseline, stopped = document["kind"], str(document["baseline"]), bool(document["stopped"])
        locked, left_out = int(document.get("locked", 0)), tuple(map(str, document.get("left_out", ())))
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{source} is not a complete comparison: {error}.") from error
    routed = all(variant.result.problem.routed for variant in variants)
    if not variants or not routed or kind not in (*KINDS, DATES, SCENARIOS):
        raise InputError(f"{source} holds no comparison that this Stowroute knows.")
    return Batch(
        kind=kind,
        variants=variants,
        baseline_name=baseline,
        stopped=stopped,
        locked=locked,
        left_out=left_out,
    )
