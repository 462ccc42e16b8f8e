"""Building pallets and cages: real grocery orders, layers of one carton, and the time for a day's units."""

from __future__ import annotations

import argparse
import csv
import random
import sys
import time
from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

import solver
from benchmarks.inputs.picking_orders import picking_day
from benchmarks.loading.layer_bound import bound_by_area, may_fit
from benchmarks.measuring import Targets
from benchmarks.public_data import existing
from solver import Item, LoadUnit, Plan, Problem, Unit, Unserved, Vehicle

_GROCERY_DECKS = {"euro-pallet": (1200, 800), "rollcontainer": (800, 700)}
_PALLETS = (1200, 800), (1200, 1000), (1219, 1016)
_LORRY = Vehicle(name="Lorry", length=8000, width=2450, height=2600)
_PROOF_SECONDS = 20


def _checked(problem: Problem, units: tuple[Unit, ...]) -> tuple[Unit, ...]:
    waiting = tuple(Unserved(customer=customer.id, reason="") for customer in problem.customers)
    if violations := solver.check(problem, Plan(trucks=(), unserved=waiting, units=units)):
        sys.exit(str(violations[0]))
    return units


def _units_of(items: list[Item], kind: LoadUnit) -> tuple[Unit, ...]:
    goods = [replace(item, load_unit=kind.name) for item in items]
    problem = Problem.for_loading({"": goods}, [_LORRY], load_units=[kind])
    return _checked(problem, solver.build_units(problem))


def _grocery(table: Path, targets: Targets) -> None:
    orders, whole = defaultdict(list), 0
    for row in csv.DictReader(table.read_text(encoding="utf-8").splitlines()):
        length, width, height = (int(row[f"{side}_mm"]) for side in ("length", "width", "height"))
        item = Item(
            id=row["item_id"], length=length, width=width, height=height, weight=float(row["weight_kg"])
        )
        orders[row["customer_id"], row["target"]].append(item.with_quantity(int(row["quantity"])))
    for (name, target), items in orders.items():
        (length, width), started = _GROCERY_DECKS[target], time.process_time()
        units = _units_of(items, LoadUnit(name=target, length=length, width=width, max_height=2000))
        fill = sum(item.volume * item.quantity for item in items) / (length * width * 2000)
        heights = [max(box.z + box.height for box in unit.boxes) for unit in units]
        print(
            f"{name}: {fill:.0%} of one unit; loads of {heights} mm in {time.process_time() - started:.1f} s"
        )
        whole += len(units) == 1
    targets.at_least("Orders on one unit", whole, 4)


def _layers(seed: int, targets: Targets) -> None:
    draw, proofs = random.Random(seed), Counter[str]()
    for number in range(200):
        (length, width), a = _PALLETS[number % len(_PALLETS)], draw.randint(150, 600)
        b = draw.randint(max(100, a // 4), min(a, 400))
        kind = LoadUnit(name="one layer", length=length, width=width, max_height=200)
        bound = bound_by_area(length, width, a, b)
        units = _units_of([Item(id="carton", length=a, width=b, height=200, quantity=bound)], kind)
        if (most := max(len(unit.boxes) for unit in units)) == bound:
            proofs["by area"] += 1
        elif not may_fit(length, width, a, b, most + 1, _PROOF_SECONDS):
            proofs["by SCIP"] += 1
        else:
            print(f"{a} × {b} on {length} × {width}: {most}, and at most {bound}", flush=True)
    print("Proven:", ", ".join(f"{count} {how}" for how, count in proofs.items()))
    targets.at_least("Layers with the most cartons, %", proofs.total() / 2, 95)


def _speed(seed: int, targets: Targets) -> None:
    for n, (lines, orders, limit) in enumerate(((5, 60, 3), (25, 60, 3), (5, 600, 30), (25, 600, 30))):
        problem, started = picking_day(4 * seed + n, orders, lines), time.process_time()
        units = solver.build_units(problem)
        seconds = time.process_time() - started
        what = f"{orders} orders of 50 cases in {lines} lines, on {len(_checked(problem, units))} units"
        targets.at_most(f"{what}, seconds", seconds, limit)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=["grocery", "layers", "speed"])
    parser.add_argument("table", type=existing, nargs="?", help="for grocery: the orders, as CSV")
    parser.add_argument("--seed", type=int, default=1)
    args, targets = parser.parse_args(), Targets()
    if args.family == "grocery":
        _grocery(args.table or parser.error("grocery needs its table"), targets)
    else:
        (_layers if args.family == "layers" else _speed)(args.seed, targets)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
