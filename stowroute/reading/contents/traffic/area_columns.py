"""Which column has the areas of stops or of legs.

Many exports have an "Area" or a "Zone" that was never meant for traffic. So it stays an unread column until
some traffic names one of its cells. Its areas are kept all the same, for traffic that is added later.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from stowroute.reading.choices import Choices
from stowroute.reading.tables.columns import Column, chosen_meaning
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.fields.traffic import AREA, AREA_NAMES, LIKE_AREAS
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.table import Table
from stowroute.reading.values.cells import plain_id
from stowroute.traffic.areas import area_key

_SURE = AREA_NAMES.split(",")
_RANKS = {name.replace(" ", ""): rank for rank, name in enumerate((*_SURE, *LIKE_AREAS.split(",")))}


def with_area_column(table: Table, known: Collection[str], choices: Choices) -> Table:
    """`known` holds the keys of the traffic's areas."""
    if FIELDS[table.kind].get("area") is not AREA:
        return table
    if said := table.columns.get("area"):
        return replace(table, area_index=said.index)
    grid, found = table.grid, []
    for header in table.ignored:
        rank = _RANKS.get("".join(words_of(header)))
        if rank is not None and chosen_meaning(grid, header, choices) is None:
            index = grid.headers.index(header)
            names = {area_key(plain_id(cell)) for cell in {row.cells[index] for row in grid.rows}}
            found.append((-len(names.intersection(known)), rank, index))
    matches, rank, index = min(found, default=(0, len(_SURE), 0))
    if matches:
        column = Column(index, grid.headers[index], "area", None)
        return replace(table, columns={**table.columns, "area": column}, area_index=index)
    return replace(table, area_index=index) if rank < len(_SURE) else table
