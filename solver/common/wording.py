"""Quantities as they appear in reasons and violations."""

from __future__ import annotations

from solver.model import Problem


def size(problem: Problem, millimetres: float) -> str:
    return f"{millimetres:g}" if problem.unitless else f"{millimetres / 1000:g} m"


def weight(problem: Problem, kilograms: float) -> str:
    number = f"{kilograms:,.2f}".rstrip("0").rstrip(".")
    return number if problem.unitless else f"{number} kg"


def clock(problem: Problem, minutes: float) -> str:
    if problem.unitless or not 0 <= minutes < 1e9:
        return f"{minutes:g}"
    days, rest = divmod(round(minutes), 24 * 60)
    return f"{rest // 60:02}:{rest % 60:02}" + (f" on day {days + 1}" if days else "")
