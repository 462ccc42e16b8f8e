"""The folder of public instances, reference values and the referee, which is not part of this repository."""

from __future__ import annotations

import argparse
import csv
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from planner.exports.krebs import solution_text
from planner.reading.krebs import read_instance
from planner.result import Result
from solver import Item, Problem, Rotation, Rules, Vehicle, core_count

GEOMETRY_ONLY = Rules(support=False, fragility=False, lifo=False)


@dataclass(frozen=True)
class Instance:
    path: Path

    @property
    def name(self) -> str:
        return self.path.stem

    def problem(self) -> Problem:
        return read_instance(self.path.read_text(), self.path.name)


@dataclass(frozen=True)
class PublicData:
    folder: Path

    def instances(self, family: str, only: list[str] | None = None) -> list[Instance]:
        """Those of a family, or with `only` those whose name contains one of its entries."""
        paths = sorted((self.folder / "benchmarks" / family).glob("*.txt"))
        return [Instance(path) for path in paths if not only or any(part in path.stem for part in only)]

    def martello(self, rotation: Rotation) -> dict[tuple[int, int], list[Problem]]:
        """By class and number of boxes, ten problems with no rule but geometry."""
        groups: dict[tuple[int, int], list[Problem]] = {}
        for group in self.table("martello", "reference.csv"):
            kind, count, side = (int(group[column]) for column in ("class", "boxes", "truck_side"))
            replicates: defaultdict[str, list[Item]] = defaultdict(list)
            for number, row in enumerate(self.table("martello", f"class{kind}.csv")):
                if int(row["boxes"]) == count:
                    length, width, height = (int(row[size]) for size in ("length", "width", "height"))
                    box = Item(id=str(number), length=length, width=width, height=height, rotation=rotation)
                    replicates[row["replicate"]].append(box)
            fleet = [Vehicle(name="bin", length=side, width=side, height=side)]
            groups[kind, count] = [
                Problem.for_loading({"": boxes}, fleet, rules=GEOMETRY_ONLY) for boxes in replicates.values()
            ]
        return groups

    def table(self, family: str, name: str) -> list[dict[str, str]]:
        path = self.folder / "benchmarks" / family / name
        return list(csv.DictReader(path.read_text().splitlines() if path.exists() else []))

    def reference(self, family: str, column: str, rules: str = "all") -> dict[str, float]:
        """By instance, where the family's table has a value."""
        return {
            row["instance"]: float(row[column])
            for row in self.table(family, "reference.csv")
            if row.get(column) and row.get("rules", rules) == rules
        }

    def objection(self, instance: Instance, result: Result) -> str:
        """What the referee finds wrong with a plan under its problem's rules; empty if nothing."""
        rules = result.problem.rules
        without = [rule for rule in ("lifo", "support", "fragility") if not getattr(rules, rule)]
        with tempfile.TemporaryDirectory() as scratch:
            solution = Path(scratch, "solution.txt")
            solution.write_text(solution_text(result))
            referee = [
                sys.executable,
                str(self.folder / "tools" / "referee.py"),
                str(instance.path),
                str(solution),
            ]
            verdict = subprocess.run(
                [*referee, "--without", ",".join(without)], capture_output=True, text=True
            )
        if verdict.returncode == 0:
            return ""
        return (verdict.stdout + verdict.stderr).strip().partition("\n")[0] or "the referee failed"


def parser_for(description: str | None, *, only: bool = False, jobs: bool = False) -> argparse.ArgumentParser:
    """With the folder as `data`, a `seed`, and on request a choice of instances and a number of processes."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=_public_data, help="the folder with benchmarks/ and tools/referee.py")
    parser.add_argument("--seed", type=int, default=0)
    if only:
        parser.add_argument(
            "--only", nargs="+", metavar="PART", help="instances whose name contains any of these"
        )
    if jobs:
        parser.add_argument("--jobs", type=int, default=core_count(), help="instances side by side")
    return parser


def _public_data(argument: str) -> PublicData:
    if not Path(argument, "tools", "referee.py").is_file():
        raise argparse.ArgumentTypeError(f"{argument} holds no tools/referee.py")
    return PublicData(Path(argument))
