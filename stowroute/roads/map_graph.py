"""Prepare a map's roads for OSRM, with the programs that come in its Python package."""

from __future__ import annotations

import hashlib
import shutil
import sys
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from stowroute.common.errors import InputError
from stowroute.places import preparing, sources, subprocesses
from stowroute.places.sources import Source
from stowroute.places.subprocesses import Progress, part_of
from stowroute.roads.truck_sizes import SIZES

PROFILE = Path(__file__).with_name("truck.lua")
_SIZES = ";".join(",".join(map(str, size)) for size in SIZES)
# One level fewer than usual: in a grid of streets each takes much memory.
_CELL_SIZES = ["--max-cell-sizes", "512,32768,2097152"]
_SECONDS_PER_BYTE = 1e-6
# Each program, what it does in a planner's words, and the share of the work at which it starts and ends.
_STEPS = (
    ("osrm-extract", "Reading the roads", 0.0, 0.55),
    ("osrm-partition", "Dividing the roads into regions", 0.55, 0.8),
    ("osrm-customize", "Working out driving times", 0.8, 1.0),
)


def why_no_engine() -> str:
    """Empty if OSRM is installed."""
    if find_spec("osrm"):
        return ""
    if sys.platform == "win32":
        return (
            "Roads from a map are not available on Windows. Run Stowroute under WSL, or name an OSRM server."
        )
    if sys.version_info < (3, 12):
        return "Roads from a map need Python 3.12 or newer. Install it, and start again with ./run.sh."
    return "Roads from a map need OSRM. Add it with: pip install osrm-bindings"


def prepare(path: Path, name: str, kind: str, progress: Progress = subprocesses.no_progress) -> Source:
    """A map with its roads, or a postcode file."""
    return preparing.prepare_file(path, name, kind, progress, _add_roads)


def graph_of(source: Source, progress: Progress = subprocesses.no_progress) -> Path:
    """It is made now if the map was prepared without OSRM, or with another version of it."""
    if not (source.folder / _graph_name()).is_dir():
        outdated = list(source.folder.glob("roads-*"))
        _add_roads(preparing.extract_in(source.folder), source.folder, progress)
        for folder in outdated:
            shutil.rmtree(folder, ignore_errors=True)
    return source.folder / _graph_name() / "roads.osrm"


def has_limits(folder: Path) -> bool:
    """Otherwise all sizes of truck have the same roads."""
    return bool(preparing.counts_in(folder).get("limits"))


@cache
def _graph_name() -> str:
    made_with = f"{version('osrm-bindings')} {_SIZES} {PROFILE.read_text(encoding='utf-8')}"
    return f"roads-{hashlib.sha256(made_with.encode()).hexdigest()[:12]}"


def _add_roads(extract: Path, folder: Path, progress: Progress) -> None:
    if (spec := find_spec("osrm")) is None or spec.origin is None:
        return
    package = Path(spec.origin).parent
    settings = {"LUA_PATH": f"{package / 'share' / 'profiles' / '?.lua'};;", "TRUCK_SIZES": _SIZES}
    settings |= {} if has_limits(folder) else {"NO_LIMITS": "yes"}
    seconds = 1 + extract.stat().st_size * _SECONDS_PER_BYTE
    with sources.building(folder / _graph_name()) as graph:
        # OSRM writes beside its input.
        (given := graph / extract.name.replace("extract", "roads")).symlink_to(extract.resolve())
        for program, doing, start, end in _STEPS:
            arguments: list[str | Path] = (
                ["--profile", PROFILE, given] if start == 0 else [graph / "roads.osrm"]
            )
            arguments += _CELL_SIZES if program == "osrm-partition" else []
            command: list[str | Path] = [package / "bin" / program, *arguments]
            status, last_line = subprocesses.run(
                command, doing, seconds * (end - start), part_of(progress, start, end), settings
            )
            if status:
                raise InputError(
                    "Its roads could not be prepared. If the memory or the disk is full, take a smaller "
                    f"region. ({last_line or status})"
                )
        given.unlink()
