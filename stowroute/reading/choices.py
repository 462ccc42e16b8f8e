"""What the user hands to the reader: files, and answers to whatever the files leave open."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

EVERY_FILE = ""
EVERY_DAY = "all"
PALLET_PLACES = "places"  # pallets are only counted
IGNORE, CARRY = "ignore", "carry"  # what a column may be, besides a field


class Kind(StrEnum):
    """What a table holds."""

    CUSTOMERS = "customers"
    ITEMS = "items"
    ORDERS = "orders"  # items, with the customer repeated on each line
    PRODUCTS = "products"  # sizes and weights by article number
    DEPOT = "depot"
    PLACES = "places"  # coordinates by postcode or by address
    FLEET = "fleet"
    UNITS = "units"  # kinds of pallet and cage
    TRAFFIC = "traffic"  # periods in which driving takes longer
    DISTANCES = "distances"  # a square matrix
    TIMES = "times"
    LEGS = "legs"  # from, to, distance and time, a line for each pair
    IGNORE = "ignore"


SQUARE_KINDS = (Kind.DISTANCES, Kind.TIMES)
MATRIX_KINDS = (*SQUARE_KINDS, Kind.LEGS)


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes = field(repr=False)
    kinds: tuple[Kind, ...] = ()  # what the user says it is, the likeliest first; empty: anything
    frame: Any = field(default=None, repr=False, compare=False)  # a DataFrame, in place of the data


@dataclass(frozen=True, kw_only=True)
class Choices:
    encoding: Mapping[str, str] = field(default_factory=dict)  # by file name, or for EVERY_FILE
    decimal: Mapping[str, str] = field(default_factory=dict)  # "point" or "comma", by table or for EVERY_FILE
    sheet: Mapping[str, str] = field(default_factory=dict)  # table -> its Kind, or "" to just prefer it
    column: Mapping[str, str] = field(default_factory=dict)  # "header" or "table:header" -> "length_mm"
    size_unit: str | None = None  # where neither header nor cell has one
    weight_unit: str | None = None
    depot: str | None = None  # a customer id, two coordinates or an address
    detour: float | None = None
    speed: float | None = None  # km/h
    use_road_server: bool = True
    date: str | None = None  # as in 2026-12-21, or EVERY_DAY
    date_order: str | None = None  # "dmy" or "mdy"
    stop_minutes: float | None = None  # these two for stops whose rows give no time
    box_minutes: float | None = None
    hidden_rows: Mapping[str, str] = field(default_factory=dict)  # "keep" or "skip", by table or EVERY_FILE
    currency: str | None = None
    noted: Mapping[str, str] = field(default_factory=dict)  # remarks that need not be made again
    word: Mapping[str, str] = field(default_factory=dict)  # "status:qc" or "qc" -> "skip"
    pallet: str | None = None  # as in 120x80x150, or PALLET_PLACES
    estimate: bool = False  # guess the bulk of articles that are not known; for this day only
    estimate_only: tuple[str, ...] = ()  # the articles that were asked about; empty: any
    skip_bad_rows: bool = False
    off_road: tuple[str, ...] = ()  # names or plates, for this day only
    driver_columns: tuple[str, ...] | None = None  # the carried columns that drivers see
    place_sources: tuple[str, ...] | None = None  # the keys of prepared maps and postcode files
    pin: Mapping[str, str] = field(default_factory=dict)  # "latitude, longitude", by id or by address
    country: str | None = None  # of the addresses that name none
    load_unit: str | None = None  # for all goods that name none
    done_by: bool | None = None  # unloading ends within the window; None: nobody has said

    def said_of_table(self, source: str, name: str) -> str | None:
        """Its entry in `sheet`, whatever the case; None if it has none."""
        said = {key.casefold(): kind for key, kind in self.sheet.items()}
        return said.get(source.casefold(), said.get(name.casefold()))

    def answered(self, option: str, key: str, answer: object) -> Choices:
        """These choices and one more. `key` says for which file or column, if the option has several."""
        held = getattr(self, option)
        value: Any = {**held, key: answer} if isinstance(held, Mapping) else answer
        if option == "done_by" and isinstance(answer, str):
            value = answer == "yes"
        value = bool(value) if isinstance(held, bool) else value
        return replace(self, **{option: value})
