"""Public instances, which are not part of this repository, their published values, and who judges a plan."""

from __future__ import annotations

import argparse
import csv
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from solver import Problem, check, core_count
from stowroute.common.result import Result
from stowroute.exports.krebs import solution_text
from stowroute.reading.krebs import read_instance, read_solution

PUBLISHED = Path(__file__).with_name("published")


class Published(NamedTuple):
    distance: float
    is_optimal: bool


def published(family: str) -> dict[str, Published]:
    """By instance."""
    rows = csv.DictReader((PUBLISHED / "routes.csv").read_text(encoding="utf-8").splitlines())
    return {
        row["instance"]: Published(float(row["distance"]), row["proven_optimal"] == "yes")
        for row in rows
        if row["family"] == family
    }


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

    def find(self, name: str) -> Path:
        """The file of that name, anywhere under the folder."""
        found = sorted(self.folder.rglob(name))
        if not found:
            sys.exit(f"There is no {name} under {self.folder}. docs/benchmarks.md says where to get it.")
        if len({path.read_bytes() for path in found}) > 1:
            sys.exit(f"{found[0]} and {found[-1]} differ. Give a folder that holds only one of them.")
        return found[0]

    def instances(self, family: str, only: list[str] | None = None) -> list[Instance]:
        """Those of a family, or with `only` those whose name contains one of its entries."""
        names = [name for name in published(family) if not only or any(part in name for part in only)]
        if not names:
            sys.exit(f"No instance of {family} has such a name.")
        return [Instance(self.find(f"{name}.txt")) for name in names]


@dataclass(frozen=True)
class Judge:
    referee: Path | None = None  # a script that takes an instance, a solution, --without and --with

    def __str__(self) -> str:
        who = f"the outside referee {self.referee.name}" if self.referee else "Stowroute's own checker"
        return f"Plans are judged by {who}."

    def objection(self, instance: Instance, result: Result) -> str:
        """What is wrong with the plan's solution file, under its problem's rules; empty if nothing."""
        rules, text = result.problem.rules, solution_text(result)
        if self.referee is None:
            return next(map(str, check(result.problem, read_solution(text, result.problem)[0])), "")
        without = [rule for rule in ("lifo", "support", "fragility") if not getattr(rules, rule)]
        added = [rule for rule in ("axles", "bearing") if getattr(rules, rule)]
        options = ["--without", ",".join(without), *(["--with", ",".join(added)] if added else [])]
        with tempfile.TemporaryDirectory() as scratch:
            (solution := Path(scratch, "solution.txt")).write_text(text)
            command = [sys.executable, str(self.referee), str(instance.path), str(solution), *options]
            verdict = subprocess.run(command, capture_output=True, text=True)
        if verdict.returncode == 0:
            return ""
        return (verdict.stdout + verdict.stderr).strip().partition("\n")[0] or "the referee failed"


def parser_for(
    description: str | None, *, data: bool = True, only: bool = False, jobs: bool = False
) -> argparse.ArgumentParser:
    """With a `seed`, and on request the folder as `data`, instances with their `judge`, and processes."""
    parser = argparse.ArgumentParser(description=description)
    if data:
        parser.add_argument(
            "data", type=lambda name: PublicData(existing(name)), help="a folder of instances"
        )
    parser.add_argument("--seed", type=int, default=0)
    if only:
        parser.add_argument(
            "--only", nargs="+", metavar="PART", help="instances whose name contains any of these"
        )
        parser.add_argument(
            "--referee",
            dest="judge",
            type=lambda name: Judge(existing(name)),
            default=Judge(),
            metavar="SCRIPT",
            help="an outside checker; by default our own judges",
        )
    if jobs:
        parser.add_argument("--jobs", type=int, default=core_count(), help="instances side by side")
    return parser


def existing(name: str) -> Path:
    if not Path(name).exists():
        raise argparse.ArgumentTypeError(f"{name} does not exist")
    return Path(name)
