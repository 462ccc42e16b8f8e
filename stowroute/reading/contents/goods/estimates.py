"""A guess at the volume and weight of an article that nobody has measured, from those that are known."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from solver import Item
from solver.for_app import CUBIC_METRE
from stowroute.common.errors import Finding, quoted
from stowroute.common.units import METRIC, counted
from stowroute.reading.contents.goods.bulk import Line
from stowroute.reading.contents.goods.catalogue import Catalogue
from stowroute.reading.findings import some
from stowroute.reading.tables.fields.goods import BOX, ITEM_ID, LINE
from stowroute.reading.values.cells import Cells

_MOST_NAMED = 20
_SAYS_NOTHING = frozenset(("with", "and", "for", "the", "of", "in", "kg", "cm", "mm", "new", "set", "box"))


class _Known(NamedTuple):
    name: str
    words: frozenset[str]
    volume: float  # these two are 0 if not known
    weight: float


def with_estimates(cells: Cells, lines: list[Line], wanted: set[int], catalogue: Catalogue) -> list[Line]:
    """`wanted` holds row numbers. A line stays as it is if there is nothing to go by."""
    if not cells.has_any(*(field.name for field in (ITEM_ID, *BOX, *LINE))):
        return lines  # a table of stops has no goods to guess at
    only = cells.choices.estimate_only
    known = list(_known_articles(catalogue, (item for _, item in lines if item and item.volume)))
    guesses: dict[tuple[str, str, float], tuple[float, float]] = {}
    estimated = []
    for row, item in lines:
        if item and known and row.number in wanted and (not only or item.id in only):
            if (key := (item.id, item.description, item.weight)) not in guesses:
                peers = _most_alike(_words(item.id, item.description), known)
                guesses[key] = _guess(peers, item.weight)
                if len(guesses) <= _MOST_NAMED:
                    _say(cells, item.id or f"Row {row.number}", guesses[key], peers)
            volume, weight = guesses[key]
            is_guessed = {"volume": volume, "weight": weight != item.weight}
            figures = tuple(filter(is_guessed.get, is_guessed))
            item = replace(item, piece_volume=volume, weight=weight, estimated=figures)
        estimated.append(Line(row, item))
    if len(guesses) > _MOST_NAMED:
        more = counted(len(guesses) - _MOST_NAMED, "more article")
        cells.findings.assume(Finding(f"The same was done for {more}."))
    return estimated


def _known_articles(catalogue: Catalogue, measured: Iterable[Item]) -> Iterable[_Known]:
    figures = {name: (p.description, p.cubic_metres, p.weight or 0.0) for name, p in catalogue.sound_ones()}
    for item in measured:
        figures.setdefault(item.id or repr(item), (item.description, item.volume / CUBIC_METRE, item.weight))
    has_volumes = any(volume for _, volume, _ in figures.values())
    for name, (description, volume, weight) in figures.items():
        if volume if has_volumes else weight:
            label = "another line" if name.startswith("Item(") else name
            yield _Known(label, _words(label, description), volume, weight)


def _words(article: str, description: str) -> frozenset[str]:
    """The letters of an article number often name its range, as WM does in WM-8."""
    return frozenset(re.findall(r"[^\W\d_]{2,}", f"{article} {description}".casefold())) - _SAYS_NOTHING


def _most_alike(words: frozenset[str], known: list[_Known]) -> list[_Known]:
    """A word counts for more, the fewer articles have it. With none in common, all are alike."""
    worth = {word: 1 / count for word in words if (count := sum(word in each.words for each in known))}
    scores = [sum(share for word, share in worth.items() if word in each.words) for each in known]
    best = max(scores)
    return [each for each, score in zip(known, scores, strict=True) if score == best]


def _guess(peers: list[_Known], own_weight: float) -> tuple[float, float]:
    volumes, weighed = [each.volume for each in peers], [each for each in peers if each.weight]
    volume = median(volumes)
    if own_weight and weighed:  # as dense as they are, within reason
        volume = own_weight * median(each.volume / each.weight for each in weighed)
        volume = min(max(volume, min(volumes) / 4), 4 * max(volumes))
    weight = own_weight or round(median([each.weight for each in weighed] or [0.0]), 3)
    return float(f"{volume:.3g}"), weight


def _say(cells: Cells, name: str, guess: tuple[float, float], peers: list[_Known]) -> None:
    volume, weight = guess
    figures = " and ".join(
        filter(None, (f"{volume:g} m³" if volume else "", METRIC.weight(weight) if weight else ""))
    )
    source = some(dict.fromkeys(each.name for each in peers)) if len(peers) <= 3 else f"{len(peers):,} others"
    cells.findings.assume(Finding(f"{quoted(name)} is estimated at {figures} a piece, going by {source}."))
