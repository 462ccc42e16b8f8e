"""Time and memory while preparing made-up maps of growing size: towns of ten streets by ten."""

from __future__ import annotations

import os
import resource
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import osmium
from osmium.osm.mutable import Node, Way

from benchmarks.measuring import Targets, peak_megabytes
from stowroute.places.sources import MAP
from stowroute.roads import map_graph

_SIDES = (100, 200, 400)  # crossings; each map has four times those of the last
_STEP = 0.002  # degrees
_TOWN = 10  # crossings along a side


def main() -> int:
    targets, per_byte = Targets(), []
    with tempfile.TemporaryDirectory() as os.environ["STOWROUTE_HOME"]:
        for side in _SIDES:
            _write_grid(path := Path(os.environ["STOWROUTE_HOME"], f"{side}.osm.pbf"), side)
            started = time.monotonic()
            map_graph.prepare(path, path.name, MAP)
            peak = peak_megabytes(resource.RUSAGE_CHILDREN)
            print(f"{side**2:,} crossings and houses: {time.monotonic() - started:.1f} s, {peak:.0f} MB")
            per_byte.append(peak / path.stat().st_size)
    targets.at_most(
        "Memory for each byte, the largest map over the one before", per_byte[-1] / per_byte[-2], 1
    )
    return targets.exit_status


def _write_grid(path: Path, side: int) -> None:
    with osmium.SimpleWriter(path) as writer:
        for layer, row, column in product((0, 1), range(side), range(side)):
            tags = {"addr:street": f"Row {row} Street", "addr:housenumber": str(column + 1)} if layer else {}
            place = 10 + (column + layer / 3) * _STEP, 50 + (row + layer / 9) * _STEP
            writer.add_node(Node(id=1 + (layer * side + row) * side + column, location=place, tags=tags))
        pieces = product(("Row", "Column"), range(side), range(0, side, _TOWN))
        for number, (kind, line, start) in enumerate(pieces, 1):
            leaves_town = line % _TOWN == _TOWN // 2
            along = range(start, min(start + _TOWN + leaves_town, side))
            nodes = [1 + (line * side + n if kind == "Row" else n * side + line) for n in along]
            tags = {"highway": "residential", "name": f"{kind} {line} Street"}
            writer.add_way(
                Way(id=number, nodes=nodes, tags=tags | ({} if number % 97 else {"maxweight": "7.5"}))
            )


if __name__ == "__main__":
    sys.exit(main())
