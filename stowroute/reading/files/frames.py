"""A pandas DataFrame as a sheet."""

from __future__ import annotations

import datetime as dt
from decimal import Decimal

import numpy as np
import pandas as pd

from stowroute.common.errors import InputError
from stowroute.reading.files import formats
from stowroute.reading.files.sheets import Row, Sheet, clean
from stowroute.reading.limits import MAX_CELLS, MAX_ROWS, TOO_MANY_CELLS
from stowroute.reading.notation.numbers import Number


def read_frame(name: str, frame: pd.DataFrame) -> Sheet:
    """Rows are numbered as in the file that it would be saved as. An index with a name is a column."""
    if len(frame) > MAX_ROWS or frame.size > MAX_CELLS:
        raise InputError(TOO_MANY_CELLS)
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    elif set(frame.index) == set(frame.columns):  # a matrix
        frame = frame.reset_index(names="")
    headers = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
    lines = [list(map(clean, headers)), *(list(map(_text, row)) for row in frame.itertuples(index=False))]
    return Sheet(name, [Row(number, cells) for number, cells in enumerate(lines, 1) if any(cells)])


def _text(value: object) -> str:
    if value is None or value is pd.NA or value != value:
        return ""
    match value.item() if isinstance(value, np.generic) else value:
        case bool() as flag:
            return str(flag).upper()
        case int() as whole:
            return Number(whole)
        case float() | Decimal() as number:
            return formats.shown(float(number), "")
        case dt.datetime() as moment:
            return formats.format_datetime(moment.replace(tzinfo=None), has_time=True)
        case dt.timedelta() as duration:
            return formats.format_seconds(duration.total_seconds())
    return clean(str(value))
