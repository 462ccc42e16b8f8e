"""What the benchmark commands share: peak memory, runs side by side, and verdicts on targets."""

from __future__ import annotations

import multiprocessing
import resource
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

import solver

_Case = TypeVar("_Case")
_Outcome = TypeVar("_Outcome")


def peak_megabytes(who: int = resource.RUSAGE_SELF) -> float:
    """The most memory that this process, or one that it started, has held so far."""
    peak = resource.getrusage(who).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def side_by_side(
    measure: Callable[[_Case], _Outcome], cases: Iterable[_Case], jobs: int
) -> Iterator[_Outcome]:
    """In order, from `jobs` processes. Each has its kernels ready before it measures anything."""
    _prepare()  # compiled once here, rather than in every process
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _prepare) as pool:
        yield from pool.map(measure, cases)


def _prepare() -> None:
    solver.prepare(everything=True)


class Targets:
    def __init__(self) -> None:
        self._missed = False

    def at_most(self, what: str, value: float, limit: float) -> None:
        self._say(what, value, f"at most {limit:g}", value <= limit)

    def at_least(self, what: str, value: float, limit: float) -> None:
        self._say(what, value, f"at least {limit:g}", value >= limit)

    def _say(self, what: str, value: float, target: str, met: bool) -> None:
        self._missed |= not met
        print(f"{what}: {round(value, 2):g} (target: {target}){'' if met else '  MISSED'}")

    @property
    def exit_status(self) -> int:
        return int(self._missed)
