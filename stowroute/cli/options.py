"""The options that several commands share, and what they mean."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

import solver
from solver import Problem
from solver.for_app import AUTO
from stowroute.cli.inputs import Inputs
from stowroute.cli.lifting import lifting_limit
from stowroute.common import rules
from stowroute.common.errors import InputError
from stowroute.common.result import Settings
from stowroute.exports import FORMATS, LOADING_FORMATS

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
Even = Annotated[bool, typer.Option("--even", help="Share the hours evenly among the trucks that go out.")]
TimeLimit = Annotated[
    str,
    typer.Option(metavar="SECONDS", help="How long to search, for each plan.", rich_help_panel=_SEARCH),
]
TimeLimitOrAuto = Annotated[
    str,
    typer.Option(
        metavar="SECONDS|auto",
        help="How long to search, for each plan. With auto, as long as the day needs.",
        rich_help_panel=_SEARCH,
    ),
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
    typer.Option(
        metavar="RULES", help=f"Rules to switch off: {', '.join(rules.NAMES)}.", rich_help_panel=_LOADING
    ),
]
With = Annotated[
    list[str] | None,
    typer.Option(
        "--with", metavar="RULES", help="Rules to switch on, of the same list.", rich_help_panel=_LOADING
    ),
]
Lift = Annotated[
    str | None,
    typer.Option(
        metavar="KG,HEIGHT",
        help="A heavier box has its base no higher than this, as in 25,120cm. Default: no limit.",
        rich_help_panel=_LOADING,
    ),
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
Usable = Annotated[
    float | None,
    typer.Option(
        metavar="SHARE",
        help="Share of a measured truck that goods without sizes may fill. Default: 0.8.",
        rich_help_panel=_LOADING,
    ),
]


@dataclass(frozen=True, kw_only=True)
class RuleOptions:
    without: list[str] | None
    added: list[str] | None
    manual_lifo: bool = False
    support: float | None
    lift: str | None
    usable: float | None
    done_by: bool | None = None  # for a plan file; orders get it from the reader

    def applied_to(self, problem: Problem, inputs: Inputs | None = None) -> Problem:
        """`problem` with its rules changed as far as the options say."""
        off, on = rules_named("--without", self.without), rules_named("--with", self.added)
        if both := sorted(off & on):
            raise InputError(f"--with and --without both name {', '.join(both)}. Keep one.")
        for option, share, usual in (("--support", self.support, 0.75), ("--usable", self.usable, 0.8)):
            if share is not None and not 0 < share <= 1:
                raise InputError(
                    f"{option} is a share above 0 and at most 1, such as {usual}, not {share:g}."
                )
        changed = replace(
            rules.switched(problem.rules, off=off, on=on),
            manual_lifo=problem.rules.manual_lifo or self.manual_lifo,
            min_support=self.support or problem.rules.min_support,
            usable=self.usable or problem.rules.usable,
            done_by=problem.rules.done_by if self.done_by is None else self.done_by,
        )
        if self.lift is not None:
            weight, height = lifting_limit(self.lift, problem, inputs.size_unit if inputs else None)
            changed = replace(changed, lift_weight=weight, lift_height=height)
        return replace(problem, rules=changed)


def rules_named(option: str, values: list[str] | None) -> set[str]:
    named = {name for names in values or () for name in names.lower().replace(",", " ").split()}
    if unknown := sorted(named - set(rules.NAMES)):
        raise InputError(f"{option} takes {', '.join(rules.NAMES)}; it does not know {', '.join(unknown)}.")
    return named


def settings(time_limit: str, seed: int, threads: int | None, method: str) -> Settings:
    _require_method(method, solver.METHODS)
    if method != "default":
        _require_seconds(time_limit, f"--method {method}")
    return _settings(time_limit, seed, threads, method)


def loading_settings(time_limit: str, seed: int, threads: int | None, method: str) -> Settings:
    _require_method(method, solver.LOADING_METHODS)
    _require_seconds(time_limit, "load")
    return _settings(time_limit, seed, threads, method)


def _require_method(method: str, known: Collection[str]) -> None:
    if method not in known:
        raise InputError(f"--method takes {', '.join(known)}; it does not know {method}.")


def _require_seconds(time_limit: str, who: str) -> None:
    if _is_auto(time_limit):
        raise InputError(f"{who} cannot choose its own time limit. Give --time-limit a number of seconds.")


def _is_auto(time_limit: str) -> bool:
    return time_limit.strip().lower() == AUTO


def _settings(time_limit: str, seed: int, threads: int | None, method: str) -> Settings:
    is_auto = _is_auto(time_limit)
    try:
        seconds = Settings.time_limit if is_auto else float(time_limit)
    except ValueError:
        raise InputError(f"--time-limit takes a number of seconds or auto, not {time_limit}.") from None
    try:
        return Settings(time_limit=seconds, seed=seed, threads=threads, method=method, auto=is_auto)
    except ValueError as error:
        raise InputError(str(error)) from error
