"""Goods that must not travel together: by group, by article, or by hazard class."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, permutations

from solver import Item, Problem
from stowroute.common.errors import Finding, quoted
from stowroute.reading.articles_to_measure import article_of
from stowroute.reading.choices import CARRY, Choices
from stowroute.reading.findings import Answer, Findings, Question, Remedy, Word, some
from stowroute.reading.notation.hazards import classes_in
from stowroute.reading.notation.vocabulary import APART, HAZARD_PAIR, TOGETHER
from stowroute.reading.notation.words import listed
from stowroute.reading.tables.columns import column_key
from stowroute.reading.tables.table import Table
from stowroute.reading.values.unknown_words import word_key

NO_RULING = "Stowroute gives no ruling on dangerous goods"
ALL_APART, ALL_TOGETHER = "hazards-apart", "hazards-together"
_ONE_CLASS = "hazard-class"
_MOST_CLASSES = 25


def pairs_of(classes: Iterable[str]) -> dict[str, tuple[str, str]]:
    """Each two, by the word that an answer about them goes by, such as "3+5.1"."""
    pairs = combinations(sorted(set(classes))[:_MOST_CLASSES], 2)
    return {"+".join(name.removeprefix("class ") for name in pair): pair for pair in pairs}


def answer_about(pair: str, choices: Choices) -> str | None:
    """Whichever class the answer names first."""
    wanted = sorted(pair.split("+"))
    for key, meaning in reversed(dict(choices.word).items()):
        classes = key.casefold().removeprefix(f"{HAZARD_PAIR.name}:").split("+")
        if HAZARD_PAIR.accepts(meaning) and sorted(each.strip() for each in classes) == wanted:
            return meaning
    return None


def classes_kept_apart(
    rows: dict[str, int], table: Table, choices: Choices, findings: Findings
) -> dict[str, list[str]]:
    """For each of the day's classes, of which `rows` counts the lines. Until answered, all are kept apart."""
    column = table.columns.get("hazard_class")
    place = Finding("", table.source, column=column.header if column else "")
    if len(rows) > _MOST_CLASSES:
        message = f"There are {len(rows):,} hazard classes, and the limit is {_MOST_CLASSES}. Use group."
        findings.errors.append(replace(place, message=message))
    pairs = pairs_of(rows)
    said = {word: answer_about(word, choices) for word in pairs}
    unanswered = [word for word in pairs if said[word] is None]
    if is_open := bool(unanswered) and choices.noted.keys().isdisjoint((ALL_APART, ALL_TOGETHER)):
        words = (Word(w, word_key(HAZARD_PAIR, w), sum(rows[c] for c in pairs[w])) for w in unanswered)
        _ask(tuple(words), place, column_key(table.grid, place.column) if column else "", findings)
    elif len(rows) == 1:
        _doubt_one_class(next(iter(rows)), place, choices, findings)
    usual, apart = TOGETHER if ALL_TOGETHER in choices.noted else APART, defaultdict(list)
    for first, second in (pair for word, pair in pairs.items() if (said[word] or usual) == APART):
        apart[first].append(second)
        apart[second].append(first)
    for first, second in _answered_apart(choices):  # a late order may bring the other
        if second not in rows:
            apart[first].append(second)
    if pairs and not is_open:
        kept = some((word for word in pairs if (said[word] or usual) == APART), 12) or "none"
        findings.assume(
            replace(place, message=f"Hazard classes kept apart, as you said: {kept}. {NO_RULING}.")
        )
    return apart


def _answered_apart(choices: Choices) -> Iterator[tuple[str, ...]]:
    """Each pair of numbered classes, both ways round."""
    for key in choices.word:
        pair = key.casefold().removeprefix(f"{HAZARD_PAIR.name}:")
        classes = [name for name in classes_in(pair) if name.startswith("class ")]
        if len(classes) == 2 and answer_about(pair.replace(" ", ""), choices) == APART:
            yield from permutations(classes)


def _ask(words: tuple[Word, ...], place: Finding, column: str, findings: Findings) -> None:
    about = replace(
        place,
        message=f"Which hazard classes must be kept apart: {some((word.text for word in words), 12)}? "
        f"{NO_RULING}. Until you say, no two of them share a truck.",
        flag=f'--word "{words[0].text}={APART}|{TOGETHER}"; for the other pairs, --confirm {ALL_APART}, '
        f"or --confirm {ALL_TOGETHER}",
    )
    answers = (
        Answer(label, w.key, meaning) for w in words for meaning, label in HAZARD_PAIR.meanings.items()
    )
    remedies = [
        Remedy(label, tuple(("word", word.key, meaning) for word in words))
        for label, meaning in (("Keep all these apart", APART), ("All these may travel together", TOGETHER))
        if words[1:]
    ]
    if column:
        remedies.append(Remedy("The column holds something else", (("column", column, CARRY),)))
    findings.add_doubt(Question(about, "word", tuple(answers), True, tuple(remedies), words))


def _doubt_one_class(name: str, place: Finding, choices: Choices, findings: Findings) -> None:
    message = f"Goods of hazard {name} are loaded with any others, unless apart_from names them. {NO_RULING}."
    has_answered = any(HAZARD_PAIR.accepts(meaning) for meaning in choices.word.values())
    if has_answered or not choices.noted.keys().isdisjoint((_ONE_CLASS, "unread-columns")):
        findings.assume(replace(place, message=message))
    else:
        findings.ask_to_confirm(_ONE_CLASS, replace(place, message=message))


def names_of(article: str, group: str) -> set[str]:
    """In lower case. A cell may list several groups, and "3" is short for "class 3"."""
    groups = [each.casefold() for each in (group, *listed(group))]
    return {article.casefold(), *groups, *(each.removeprefix("class ") for each in groups)} - {""}


def with_names_matched(problem: Problem, tables: Sequence[Table], findings: Findings) -> Problem:
    """`apart_from` gains the ids and groups by which the solver knows the goods that it means.

    Those differ from what was written where a line was renamed, is in several groups, or is meant by its
    description.
    """
    items = [item for customer in problem.customers for item in customer.items]
    written = {name.casefold(): name for item in items for name in item.apart_from}
    if not written:
        return problem
    meant: dict[str, set[str]] = {name: set() for name in written}
    for name, group, description in {(item.id, item.group, item.description) for item in items}:
        for alias in names_of("", group) & meant.keys():
            meant[alias].add(group)
        for alias in {name.casefold(), article_of(name).casefold(), description.casefold()} & meant.keys():
            meant[alias].add(name)
    unmatched = [written[name] for name in meant if not meant[name] and not name.startswith("class ")]
    _note_unmatched(unmatched, problem, tables, findings)
    others = {name: sorted(n for n in found if n.casefold() != name) for name, found in meant.items()}
    if not any(others.values()):
        return problem
    customers = (replace(c, items=tuple(_with(item, others) for item in c.items)) for c in problem.customers)
    return replace(problem, customers=tuple(customers))


def _with(item: Item, others: dict[str, list[str]]) -> Item:
    more = [n for name in item.apart_from for n in others[name.casefold()] if n.casefold() not in item.names]
    return replace(item, apart_from=tuple(dict.fromkeys((*item.apart_from, *more)))) if more else item


def _note_unmatched(names: list[str], problem: Problem, tables: Sequence[Table], findings: Findings) -> None:
    table = next((table for table in tables if "apart_from" in table.columns), None)
    place = Finding("", table.source, column=table.columns["apart_from"].header) if table else Finding("")
    orders = {
        name.casefold() for c in problem.customers for name in (c.id, c.name, *c.order_id.split(", ")) if name
    }
    if of_orders := [quoted(name) for name in names if name.casefold() in orders]:
        message = (
            f"Only groups and articles are kept apart, and not customers or orders such as "
            f"{some(of_orders)}. Give their lines a group."
        )
        findings.ask_to_confirm("orders-apart", replace(place, message=message))
    if unknown := [quoted(name) for name in names if name.casefold() not in orders]:
        message = (
            f"None of these goods has the group or article {some(unknown)}, so nothing is kept apart from "
            "that. Check the spelling."
        )
        findings.warnings.append(replace(place, message=message))
