"""Needs that a table states in its own way: a temperature, or a column of yes and no such as "Tail lift"."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from solver import Customer, Temperature, Vehicle
from solver.for_app import COLD_EQUIPMENT
from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Kind
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Findings, some
from stowroute.reading.notation import vocabulary
from stowroute.reading.notation.vocabulary import plain_word
from stowroute.reading.notation.words import YES, is_yes_or_no, listed
from stowroute.reading.tables.columns import chosen_meaning, sample_of
from stowroute.reading.values.cells import Cells

REFRIGERATED, FREEZER = COLD_EQUIPMENT[Temperature.CHILLED], COLD_EQUIPMENT[Temperature.FROZEN]
_SPELLINGS = {
    REFRIGERATED: "refrigerated|(refrigeration|fridge|reefer|cooling)( unit)?|keep (cold|cool)"
    "|chill|chilled|chiller|cooled|cooling|cold chain"
    "|temp(erature)? control(led)?|kuhlung|gekuhlt|kuhlware",
    FREEZER: "freezer|frozen|tiefkuhl\\w*",
    "tail lift": "tail ?lift|lift ?gate|tail ?gate( lift)?|ladebordwand|hebebuhne|hayon",
    "two crew": "(two|2) ?(crew|man|men|person|people)( crew| delivery| lift)?",
    "crane": "crane|hiab|kran",
    "forklift": "fork ?lift|moffett",
    "adr": "adr|hazmat|hazardous|dangerous goods|gefahrgut",
}
_AROUND = re.compile(r"\b(needs?|needed|requires?|required|req|reqd|has|with|is|fitted|y n|yes no)\b")
_COLD_NAME = re.compile(r"\b(fridge|reefer|refrigerated|chill\w*|freezer|kuhl\w*)\b")
COLD_NEEDS = {vocabulary.CHILLED: REFRIGERATED, vocabulary.FROZEN: FREEZER}


def _usual_name(text: str) -> str:
    words = " ".join(_AROUND.sub("", " ".join(re.findall(r"[^\W_]+", text.casefold()))).split())
    return next(
        (
            name
            for name, ways in _SPELLINGS.items()
            if re.fullmatch(ways, words) or re.fullmatch(ways, plain_word(text))
        ),
        words,
    )


def _flag_columns(cells: Cells) -> dict[str, str]:
    grid = cells.table.grid
    return {
        header: _usual_name(header)
        for header in cells.table.ignored
        if chosen_meaning(grid, header, cells.choices) is None
        and all(is_yes_or_no(cell) for cell in sample_of(grid, grid.headers.index(header)))
    }


def find_equipment_columns(
    tables: Mapping[Kind, Cells], trucks: Sequence[Vehicle], remembered: Iterable[str]
) -> None:
    """Those that name common equipment, or that both the orders and the trucks speak of.

    `remembered` is what the kept products need, by the columns that their file had.
    """
    flags = {cells: _flag_columns(cells) for cells in tables.values() if cells.columns}
    of_orders = {
        name for cells, own in flags.items() if cells.table.kind is not Kind.FLEET for name in own.values()
    }
    of_orders.update(remembered)
    of_trucks = {_usual_name(word) for truck in trucks for word in truck.has}
    if fleet := tables.get(Kind.FLEET):
        of_trucks |= {*flags.get(fleet, {}).values()}
        of_trucks |= {_usual_name(word) for row in fleet.rows for word in listed(fleet.text(row, "has"))}
    for cells, own in flags.items():
        known = {*_SPELLINGS, *(of_orders & of_trucks)}
        cells.also_read = {header: name for header, name in own.items() if name in known}


def implied_by(cells: Cells, row: Row) -> list[str]:
    """By the usual names of the equipment."""
    headers = cells.table.grid.headers
    found = [
        name for header, name in cells.also_read.items() if row.cells[headers.index(header)].casefold() in YES
    ]
    cold = COLD_NEEDS.get(cells.words.meaning(row, "temperature") or "")
    return [*found, cold] if cold else found


def temperature_for(needs: Collection[str]) -> Temperature | None:
    """That of goods whose truck needs these."""
    return Temperature.FROZEN if FREEZER in needs else Temperature.CHILLED if REFRIGERATED in needs else None


def temperature_needed(words: Iterable[str]) -> Temperature | None:
    """The same for needs as people write them."""
    return temperature_for({_usual_name(word) for word in words})


def temperature_in(cells: Cells, row: Row) -> Temperature | None:
    """By its column of temperatures, or by a yes under a header such as Frozen. None if it names none."""
    cell = cells.text(row, "temperature")
    if not (cell or cells.also_read):
        return None
    is_stated = cell.casefold() == "none" or not vocabulary.is_blank(cell)
    return temperature_for(implied_by(cells, row)) or (Temperature.AMBIENT if is_stated else None)


class Equipment:
    """Matches needs with the fleet. Where that says nothing of a need, no truck is ruled out."""

    def __init__(self, trucks: Sequence[Vehicle], table: Cells | None) -> None:
        self._has = {truck.name: {_usual_name(word) for word in truck.has} for truck in trucks}
        self._written = {word.casefold() for truck in trucks for word in truck.has}
        self._known = {name for names in self._has.values() for name in names}
        # The solver counts a cold compartment as cooling, so its truck's `has` stays as it is.
        temperatures = {part.temperature for truck in trucks for part in truck.compartments}
        self._known |= {need for temperature, need in COLD_NEEDS.items() if temperature in temperatures}
        if table:
            self._known |= {
                *table.also_read.values(),
                *([REFRIGERATED] if "temperature" in table.columns else []),
            }
        self._by_name = (
            []
            if self._known & {REFRIGERATED, FREEZER}
            else [t.name for t in trucks if _COLD_NAME.search(plain_word(t.name))]
        )
        for name in self._by_name:
            self._has[name] |= {FREEZER if "freezer" in name.casefold() else REFRIGERATED}
            self._known |= self._has[name]
        for names in (*self._has.values(), self._known):
            names |= {REFRIGERATED} if FREEZER in names else set()
        self._is_mixed = len({(t.length, t.width, t.height, t.payload) for t in trucks}) > 1
        self._used: dict[str, None] = {}
        self._unmatched: dict[str, None] = {}

    def needs(self, stated: Iterable[str], implied: Iterable[str]) -> tuple[str, ...]:
        """A need that is stated in so many words holds even if no truck has it."""
        found = []
        for word in stated:
            name = _usual_name(word)
            if word.casefold() in self._written or (name not in self._known and not word.isdecimal()):
                found.append(word)
            else:
                found += self._matched(name)
        return tuple(dict.fromkeys([*found, *(need for name in implied for need in self._matched(name))]))

    def _matched(self, name: str) -> list[str]:
        if name in self._known or (name.isdecimal() and any(map(str.isdecimal, self._known))):
            self._used[name] = None
            return [name]
        self._unmatched[name] = None
        return self._matched(REFRIGERATED) if name == FREEZER else []

    def equipped(self, trucks: Sequence[Vehicle]) -> tuple[Vehicle, ...]:
        """With the usual name beside their own, where a need goes by it."""
        added = (
            tuple(
                name
                for name in self._used
                if name in self._has.get(truck.name, ()) and name not in map(str.casefold, truck.has)
            )
            for truck in trucks
        )
        return tuple(
            replace(truck, has=truck.has + more) if more else truck
            for truck, more in zip(trucks, added, strict=True)
        )

    def report(self, customers: Sequence[Customer], trucks: Sequence[Vehicle], findings: Findings) -> None:
        if self._by_name and self._used.keys() & {REFRIGERATED, FREEZER}:
            findings.assume(Finding(f"Going by its name, this truck cools: {some(self._by_name)}."))
        for name in self._unmatched:
            if name == FREEZER and REFRIGERATED in self._unmatched:
                continue
            if name in (REFRIGERATED, FREEZER):
                about = Finding(_cold_unmatched(name, customers, trucks))
            else:
                about = Finding(
                    f"Some orders need {quoted(name)}, and the fleet does not say which trucks have it, so "
                    "they go on any truck. Write it under has for those that do."
                )
            if self._is_mixed or name in (REFRIGERATED, FREEZER, "adr"):
                findings.ask_to_confirm(name.replace(" ", "-"), about)
            else:
                findings.warnings.append(about)


def _cold_unmatched(need: str, customers: Sequence[Customer], trucks: Sequence[Vehicle]) -> str:
    """Without a refrigerated truck the fleet has nothing cold, which concerns frozen goods too."""
    kinds = (Temperature.FROZEN,) if need == FREEZER else (Temperature.FROZEN, Temperature.CHILLED)
    items = [item for customer in customers for item in customer.items]
    named = {
        kind: dict.fromkeys(item.description or item.id for item in items if item.temperature is kind)
        for kind in kinds
    }
    goods = " and ".join(f"{kind} goods ({some(names, 3)})" for kind, names in named.items() if names)
    noun = "container" if trucks and all(truck.container for truck in trucks) else "truck"
    lacking, where = ("a freezer", "a refrigerated") if need == FREEZER else ("cooling", "any")
    words = " or ".join(COLD_NEEDS[kind] for kind in kinds if named[kind]) or need
    return (
        f"The {goods or 'cold goods'} need {lacking}, and the fleet does not say which {noun}s have it, so "
        f"they go in {where} {noun}. Write {words} under has for those that do."
    )
