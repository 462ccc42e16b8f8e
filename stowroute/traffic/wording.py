"""A day's traffic in a few words. It is plain text, with users' names."""

from __future__ import annotations

from solver import Problem


def traffic_in_words(problem: Problem) -> str:
    """As in "driving takes up to 1.3 times as long (typical of a town, not measured)". Empty without any."""
    if not (factors := [period.factor for period in problem.travel.traffic]):
        return ""
    least, most = min(factors), max(factors)
    span = f"{least:g} to {max(most, 1):g}" if least < 1 else f"up to {most:g}"
    typical = problem.provenance.typical_traffic
    return f"driving takes {span} times as long" + (
        f" (typical of {typical}, not measured)" if typical else ""
    )
