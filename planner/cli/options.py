"""The options that several commands share, and what they mean."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import solver
from planner.errors import InputError
from planner.exports import FORMATS, LOADING_FORMATS
from planner.result import Settings
from solver import Problem

_RULES = ("lifo", "support", "fragility")
_SEARCH, _LOADING = "Search", "Loading rules"

Out = Annotated[
    list[Path] | None,
    typer.Option(
        "--out",
        metavar="FILE",
        help=f"File to write; may repeat. Its ending picks the format: {' '.join(FORMATS)}",
    ),
]
LoadOut = Annotated[
    list[Path] | None,
    typer.Option(
        "--out",
        metavar="FILE",
        help=f"File to write; may repeat. Its ending picks the format: {' '.join(LOADING_FORMATS)}",
    ),
]
Imperial = Annotated[bool, typer.Option("--imperial", help="Show inches, pounds and miles.")]
TimeLimit = Annotated[
    float,
    typer.Option(metavar="SECONDS", help="How long to search, for each plan.", rich_help_panel=_SEARCH),
]
Seed = Annotated[int, typer.Option(metavar="N", help="Seed of the random search.", rich_help_panel=_SEARCH)]
Threads = Annotated[
    int | None, typer.Option(metavar="N", help="Cores to use. Default: all.", rich_help_panel=_SEARCH)
]
Method = Annotated[
    str, typer.Option(metavar="NAME", help=f"One of {', '.join(solver.METHODS)}.", rich_help_panel=_SEARCH)
]
LoadingMethod = Annotated[
    str,
    typer.Option(
        metavar="NAME", help=f"One of {', '.join(solver.LOADING_METHODS)}.", rich_help_panel=_SEARCH
    ),
]
Without = Annotated[
    list[str] | None,
    typer.Option(metavar="RULES", help=f"Rules to switch off: {','.join(_RULES)}.", rich_help_panel=_LOADING),
]
ManualLifo = Annotated[
    bool,
    typer.Option(
        "--manual-lifo",
        help="A later stop's box may be above an earlier one's, if it does not rest on it.",
        rich_help_panel=_LOADING,
    ),
]
Support = Annotated[
    float | None,
    typer.Option(
        metavar="SHARE",
        help="Share of a box's base that must be carried. Default: 0.75.",
        rich_help_panel=_LOADING,
    ),
]


def with_rules(
    problem: Problem, without: list[str] | None, manual_lifo: bool, support: float | None
) -> Problem:
    """`problem` with its rules changed as far as the options say."""
    dropped = {name for names in without or () for name in names.lower().replace(",", " ").split()}
    if unknown := sorted(dropped - set(_RULES)):
        raise InputError(f"--without takes {', '.join(_RULES)}; it does not know {', '.join(unknown)}.")
    if support is not None and not 0 < support <= 1:
        raise InputError(f"--support is a share above 0 and at most 1, such as 0.75, not {support:g}.")
    rules = problem.rules
    rules = replace(
        rules,
        lifo=rules.lifo and "lifo" not in dropped,
        support=rules.support and "support" not in dropped,
        fragility=rules.fragility and "fragility" not in dropped,
        manual_lifo=rules.manual_lifo or manual_lifo,
        min_support=support or rules.min_support,
    )
    return replace(problem, rules=rules)


def settings(
    time_limit: float, seed: int, threads: int | None, method: str, *, routed: bool = True
) -> Settings:
    if method not in (known := solver.METHODS if routed else solver.LOADING_METHODS):
        raise InputError(f"--method takes {', '.join(known)}; it does not know {method}.")
    try:
        return Settings(time_limit=time_limit, seed=seed, threads=threads, method=method)
    except ValueError as error:
        raise InputError(str(error)) from error
