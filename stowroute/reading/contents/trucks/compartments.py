"""A truck's compartments, from their cell."""

from __future__ import annotations

from solver import Compartment, Temperature
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.compartments import compartments_in
from stowroute.reading.notation.words import NO, NO_LIMIT
from stowroute.reading.values.cells import Cells

_ONE_SPACE = NO | NO_LIMIT | {"1", "one", "single"}
_SHORTEST = 300  # mm; less is in the wrong unit


def read_compartments(cells: Cells, row: Row, truck_length: int) -> tuple[Compartment, ...]:
    """None of them if the cell has an error."""
    if (cell := cells.text(row, "compartments")).casefold() in _ONE_SPACE:
        return ()
    written = compartments_in(cell)
    parts = [part for part in written if part]
    if len(parts) < len(written):
        message = (
            "Write frozen, chilled or ambient for each, from the cab to the rear, with its length if that "
            "is fixed. For example: frozen 3 m; chilled; ambient."
        )
        cells.fail(row, "compartments", message)
        return ()
    lengths = [cells.size(row, "compartments", part.length) if part.length else None for part in parts]
    fixed = [length for length in lengths if length]
    if len(fixed) < sum(bool(part.length) for part in parts):
        return ()
    if fault := _fault_of(fixed, len(parts), truck_length):
        cells.fail(row, "compartments", fault)
        return ()
    return tuple(
        Compartment(temperature=Temperature(part.temperature), length=length)
        for part, length in zip(parts, lengths, strict=True)
    )


def _fault_of(fixed: list[int], count: int, truck_length: int) -> str:
    if not fixed:
        return ""
    if not truck_length:
        return "A compartment's length needs the truck's sizes. Add them, or leave the length out."
    if min(fixed) < _SHORTEST:
        return "No compartment is so short. Write its unit, as in frozen 3 m."
    if sum(fixed) > truck_length:
        return "The compartments are longer than the cargo space. Check them and their unit."
    if sum(fixed) == truck_length and len(fixed) < count:
        return "The fixed compartments fill the cargo space, and leave no room for the others."
    return ""
