"""Whose data a plan shows."""

from __future__ import annotations

from stowroute.common.result import Result

ROADS_CREDIT = "Roads © OpenStreetMap contributors, openstreetmap.org/copyright"


def credit_of(*results: Result) -> str:
    """Empty if all is the firm's own."""
    credits = [credit for result in results for credit in result.problem.provenance.credits]
    if any(trip.road for result in results for trip in result.plan.trucks):
        credits.append(ROADS_CREDIT)
    subjects: dict[str, dict[str, None]] = {}
    for subject, _, owner in (credit.partition(" © ") for credit in credits):
        subjects.setdefault(owner, {})[subject] = None
    return ". ".join(f"{' and '.join(own).capitalize()} © {owner}" for owner, own in subjects.items())
