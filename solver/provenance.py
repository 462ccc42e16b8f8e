"""Where a problem came from: its rows, columns, places and roads. The search makes no use of it."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class LeftOut:
    """Rows of one order that are not planned, all for one reason."""

    rows: tuple[int, ...]  # as a spreadsheet numbers them
    reason: str
    order: str = ""
    name: str = ""  # of the customer, or of the truck
    items: str = ""
    cause: str = ""  # such as "status", "date" or "error"; docs/formats.md lists them


@dataclass(frozen=True, kw_only=True)
class TableAccount:
    name: str  # of the sheet, or else the file
    kind: str
    rows: int  # below the header, and not empty
    left_out: tuple[LeftOut, ...] = ()
    used: tuple[str, ...] = ()  # these three are headers
    carried: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()

    @property
    def planned(self) -> int:
        return self.rows - sum(len(entry.rows) for entry in self.left_out)


@dataclass(frozen=True, kw_only=True)
class Provenance:
    tables: tuple[TableAccount, ...] = ()
    doubts: tuple[str, ...] = ()  # unanswered, and able to change the plan; each says how it was read
    place_sources: tuple[str, ...] = ()  # the keys of the maps and postcode files, for late orders
    country: str = ""
    road_size: int | None = None  # if the matrix is the map's: the size of truck that it holds for
    credits: tuple[str, ...] = ()  # to be shown with the places and the distances
    typical_traffic: str = ""  # as in "a town", if the traffic is typical of that and not measured

    def left_out(self, *causes: str) -> list[LeftOut]:
        return [entry for table in self.tables for entry in table.left_out if entry.cause in causes]
