"""What the grid reports becomes the file's table."""

from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.numbers import Number
from stowroute.reading.tables.grids import Grid
from stowroute.ui.orders.tables import _with_edits


def test_cells_are_changed_and_rows_deleted_and_added():
    rows = [Row(2, ["A", Number("1.250"), "x"]), Row(3, ["B", "2", ""])]
    edits = {"edited_rows": {0: {"0": " Ash ", "2": None}}, "deleted_rows": [1], "added_rows": [{"1": "0"}]}
    first, deleted, added = _with_edits(Grid("a.csv", "a", ("Name", "Kg", "Note"), rows), edits).rows
    assert (first, added) == (Row(2, ["Ash", "1.250", ""]), Row(4, ["", "0", ""]))
    assert deleted == Row(3, ["", "", ""])
    assert isinstance(first.cells[1], Number)
