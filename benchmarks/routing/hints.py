"""Hints for moves by hand: how long they and the moves take, and how often a move belies its hint."""

from __future__ import annotations

import math
import random
import statistics
import sys
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import solver
from benchmarks.inputs.furniture_day import furniture_day
from benchmarks.measuring import Targets
from benchmarks.public_data import parser_for
from benchmarks.times.large_days import furniture, region
from solver import MoveRefused, Plan, Problem
from solver.for_app import Destination, Hint, SlotInTheWay, Visit, editor_of
from stowroute.common.result import Result
from stowroute.scenarios.moving import destinations, movable

_STOPS, _ROWS_TRIED = 200, 6
_FURTHER_ROUNDS = 6  # as the board asks for, while a stop is held
_KINDS = "yes", "no", "unsure", "still unsure"


class Trial(NamedTuple):
    hint: Hint
    moved: Plan | None
    fault: str  # how the move belies the hint, if it does


def tried(
    problem: Problem, plan: Plan, visits: Sequence[Visit], to: Destination, hint: Hint, may_break_slots: bool
) -> Trial:
    """By editors that know nothing of the hint, as after a restart."""

    def moved_to(position: int | None) -> Plan:
        return editor_of(problem, plan, is_patient=False).move(visits, to, position, may_break_slots)

    try:
        moved = moved_to(hint.position if len(visits) == 1 else None)
    except SlotInTheWay:
        return Trial(hint, None, "yes, but refused" if hint.fits else "")
    except MoveRefused:
        fault = "yes, but refused" if hint.fits else "only slots, but more" if hint.breaks_slots else ""
        return Trial(hint, None, fault)
    if hint.added_cost is None:
        return Trial(hint, moved, "no, but possible" if hint.is_certain and moved is not plan else "")
    is_right = len(visits) > 1 or math.isclose(moved.cost - plan.cost, hint.added_cost, abs_tol=1e-6)
    return Trial(hint, moved, "" if is_right else "another cost")


def _days() -> Iterator[tuple[str, Problem]]:
    by_weight = region(1, _STOPS)
    fleet = tuple(replace(vehicle, hours_rule="") for vehicle in by_weight.fleet)
    yield "Furniture", furniture_day(_STOPS)
    yield "Furniture, three trips, traffic, EU hours", furniture(1, _STOPS)
    yield "By weight", replace(by_weight, fleet=fleet, travel=replace(by_weight.travel, traffic=()))
    yield "By weight, traffic, EU hours", by_weight


def _measured(problem: Problem, plan: Plan, picks: int) -> tuple[list[float], list[float], Counter[str]]:
    """Seconds of processor time for the hints and for the moves, and what became of some rows."""
    draw, result = random.Random(0), Result(problem, plan)
    hinting, moving, counts = [], [], Counter[str]()
    for visit in draw.sample(list(movable(result, 0)), picks):
        started = time.process_time()
        editor = editor_of(problem, plan, is_patient=False)
        hints = editor.hints([visit], destinations(result, 0))
        hinting.append(time.process_time() - started)
        if trips := [to for to, hint in hints.items() if hint.fits and isinstance(to, int)]:
            started = time.process_time()
            editor.move([visit], draw.choice(trips), None)
            moving.append(time.process_time() - started)
        for _ in range(_FURTHER_ROUNDS):
            later = editor.hints([visit], hints)
        for to in draw.sample(list(hints), _ROWS_TRIED):
            hint, moved, fault = tried(problem, plan, [visit], to, later[to], False)
            kinds = ["yes" if hint.fits else "no" if hint.is_certain else "still unsure"]
            for kind in kinds if hints[to].is_certain else [*kinds, "unsure"]:
                counts[kind] += 1
                counts[f"{kind} wrong"] += bool(moved if "unsure" in kind else fault)
    return hinting, moving, counts


def main() -> int:
    parser = parser_for(__doc__, data=False)
    parser.add_argument("--picks", type=int, default=6, help="stops that are picked up on each day")
    picks, targets, slowest = parser.parse_args().picks, Targets(), [0.0, 0.0]
    total: Counter[str] = Counter()
    print("| Day | Hints | Move | Yes, but refused | No, but possible | Unsure, but possible | Later |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for name, problem in _days():
        plan = solver.solve(problem)
        for suffix, each in (("", plan), (", slots", solver.promise_slots(problem, plan, 120))):
            hinting, moving, counts = _measured(problem, each, picks)
            medians = [statistics.median(hinting), statistics.median(moving)]
            slowest, total = list(map(max, slowest, medians)), total + counts
            times = (f"{statistics.median(own):.2f} s ({max(own):.2f})" for own in (hinting, moving))
            shares = (f"{counts[f'{kind} wrong']} of {counts[kind]}" for kind in _KINDS)
            print(f"| {name}{suffix} | {' | '.join([*times, *shares])} |", flush=True)
    targets.at_most("Hints that said yes in vain", total["yes wrong"], 0)
    targets.at_most("Seconds for the hints, on the slowest day", slowest[0], 0.5)
    targets.at_most("Seconds for a move, on the slowest day", slowest[1], 1.0)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
