"""Days that benchmarks choose by name: the demos, and a made-up day of loose groceries."""

from __future__ import annotations

from pathlib import Path

from solver import Problem
from stowroute.reading import demos
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day


def named_day(name: str) -> Problem:
    """`groceries` has ready pallets and many loose cartons for 24 stops, on three types of truck."""
    if name != "groceries":
        return demos.load(name)
    files = [Path(__file__).with_name(name) / f"{table}.csv" for table in demos.TABLES]
    uploads = [Upload(file.name, file.read_bytes()) for file in files]
    problem = read_day(
        uploads, Choices(use_road_server=False, currency="$"), name="Pallets and cartons"
    ).problem
    assert problem is not None
    return problem
