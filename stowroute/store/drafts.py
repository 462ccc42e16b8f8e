"""Orders that are still being prepared: the files, the answers and the edits."""

from __future__ import annotations

import datetime as dt
import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from solver import Vehicle
from stowroute.common import planfile
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.files.sheets import UNCALCULATED, Row, Uncalculated
from stowroute.reading.notation.numbers import Number
from stowroute.reading.tables.grids import Grid
from stowroute.store import key_values

_VERSIONS = "draft version/"
_MOST_VERSIONS, _DAYS_KEPT = 200, 7


@dataclass(frozen=True)
class FleetRows:
    """A table of trucks as it was typed, while it has errors."""

    rows: tuple[Mapping[str, Any], ...]  # without their empty cells
    imperial: bool
    known: tuple[Vehicle, ...]


@dataclass(frozen=True)
class Work:
    uploads: tuple[Upload, ...] = ()
    choices: Choices = field(default_factory=Choices)
    edits: Mapping[str, Grid] = field(default_factory=dict)
    fleet: tuple[Vehicle, ...] | None = None
    fleet_rows: FleetRows | None = None


def save(name: str, work: Work, *, is_latest: bool = True) -> str:
    """As the latest, and as a version that nothing overwrites, which it returns. Each tab follows its own."""
    files = {f"upload/{name}/{digest(upload.data)}": upload for upload in work.uploads}
    new = [key for key in files if not key_values.stamp_of(key)]
    for key in new:
        key_values.write(key, files[key].data)
    document = {
        "uploads": [[upload.name, f"upload/{name}/{digest(upload.data)}"] for upload in work.uploads],
        "choices": planfile.encode(work.choices),
        "edits": [vars(grid) | {"rows": list(map(_row_as_json, grid.rows))} for grid in work.edits.values()],
        "fleet": planfile.encode(work.fleet),
        "fleet_rows": planfile.encode(work.fleet_rows),
    }
    content = json.dumps(document).encode()
    if is_latest:
        key_values.write(f"draft/{name}", content)
    version = f"{dt.date.today():%y%m%d}{hashlib.sha256(content).hexdigest()[:12]}.{name}"
    key_values.write(_VERSIONS + version, content)
    _forget_old(name, with_uploads=bool(new))
    return version


def name_of(version: str) -> str:
    """Empty if it is no longer kept."""
    return version.partition(".")[2] if key_values.stamp_of(_VERSIONS + version) else ""


def _forget_old(name: str, with_uploads: bool) -> None:
    oldest = f"{_VERSIONS}{dt.date.today() - dt.timedelta(days=_DAYS_KEPT):%y%m%d}"
    kept = [key for key in key_values.names(_VERSIONS) if key >= oldest][-_MOST_VERSIONS:]
    key_values.forget(_VERSIONS, but=kept)
    if with_uploads:
        own = (key_values.read(key) or b"{}" for key in (f"draft/{name}", *kept) if key.endswith(name))
        used = {key for content in own for _, key in json.loads(content).get("uploads", ())}
        key_values.forget(f"upload/{name}/", but=used)


def read(name: str, version: str = "") -> Work | None:
    """The latest, unless that version is one of this draft's."""
    key = _VERSIONS + version if version and name_of(version) == name else f"draft/{name}"
    if (content := key_values.read(key)) is None:
        return None
    document = json.loads(content)
    fleet, rows = document["fleet"], document.get("fleet_rows")
    return Work(
        tuple(Upload(file, key_values.read(key) or b"") for file, key in document["uploads"]),
        planfile.decode(Choices, document["choices"]),
        {grid["source"]: _grid(grid) for grid in document["edits"]},
        None if fleet is None else tuple(planfile.decode(Vehicle, truck) for truck in fleet),
        rows and planfile.decode(FleetRows, rows),
    )


@lru_cache(maxsize=8)
def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _row_as_json(row: Row) -> list[Any]:
    """A cell that is a number for certain stands in brackets."""
    cells = (None if isinstance(c, Uncalculated) else [c] if isinstance(c, Number) else c for c in row.cells)
    return [row.number, *cells]


def _grid(document: dict[str, Any]) -> Grid:
    rows = [
        Row(number, [UNCALCULATED if c is None else Number(*c) if isinstance(c, list) else c for c in cells])
        for number, *cells in document["rows"]
    ]
    tuples = {name: tuple(document[name]) for name in ("headers", "hidden_rows")}
    fields: dict[str, Any] = {**document, **tuples, "rows": rows}
    return Grid(**fields)
