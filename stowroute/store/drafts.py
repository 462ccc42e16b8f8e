"""Orders that are still being prepared: the files, the answers and the edits."""

from __future__ import annotations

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


@dataclass(frozen=True)
class Work:
    uploads: tuple[Upload, ...] = ()
    choices: Choices = field(default_factory=Choices)
    edits: Mapping[str, Grid] = field(default_factory=dict)
    fleet: tuple[Vehicle, ...] | None = None


def save(name: str, work: Work) -> None:
    files = {f"upload/{name}/{digest(upload.data)}": upload for upload in work.uploads}
    for key, upload in files.items():
        if not key_values.stamp_of(key):
            key_values.write(key, upload.data)
    document = {
        "uploads": [[upload.name, f"upload/{name}/{digest(upload.data)}"] for upload in work.uploads],
        "choices": planfile.encode(work.choices),
        "edits": [vars(grid) | {"rows": list(map(_row_as_json, grid.rows))} for grid in work.edits.values()],
        "fleet": planfile.encode(work.fleet),
    }
    key_values.write(f"draft/{name}", json.dumps(document).encode())
    key_values.forget(f"upload/{name}/", but=files)


def read(name: str) -> Work | None:
    if (content := key_values.read(f"draft/{name}")) is None:
        return None
    document = json.loads(content)
    fleet = document["fleet"]
    return Work(
        tuple(Upload(file, key_values.read(key) or b"") for file, key in document["uploads"]),
        planfile.decode(Choices, document["choices"]),
        {grid["source"]: _grid(grid) for grid in document["edits"]},
        None if fleet is None else tuple(planfile.decode(Vehicle, truck) for truck in fleet),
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
