"""The folder of public instances, reference values and the referee, which is not part of this repository."""

from __future__ import annotations

import argparse
import csv
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from planner.exports.krebs import solution_text
from planner.reading.krebs import read_instance
from planner.result import Result
from solver import Problem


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

    def reference(self, family: str, column: str, rules: str = "all") -> dict[str, float]:
        """By instance, where the family's table has a value."""
        path = self.folder / "benchmarks" / family / "reference.csv"
        rows = csv.DictReader(path.read_text().splitlines() if path.exists() else [])
        return {
            row["instance"]: float(row[column])
            for row in rows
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


def public_data(argument: str) -> PublicData:
    """An argparse type."""
    if not Path(argument, "tools", "referee.py").is_file():
        raise argparse.ArgumentTypeError(f"{argument} holds no tools/referee.py")
    return PublicData(Path(argument))
