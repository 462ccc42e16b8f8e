"""What the reader has to say: errors, questions, warnings, and what it assumed."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from copy import copy
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from stowroute.common.errors import Finding


class Answer(NamedTuple):
    label: str
    key: str  # the file, table or column that it is about
    value: str


class Remedy(NamedTuple):
    """An answer that takes another option than its question's, or several."""

    label: str
    steps: tuple[tuple[str, str, str], ...]  # the option, the key and the value of each


class Word(NamedTuple):
    text: str
    key: str  # of the option "word"
    rows: int


@dataclass(frozen=True)
class Question:
    """Something that can be read in several ways. `Choices.answered` takes the option and an answer."""

    about: Finding
    option: str
    answers: tuple[Answer, ...]
    is_serious: bool = False  # a doubt that could change the plan
    remedies: tuple[Remedy, ...] = ()
    words: tuple[Word, ...] = ()  # each of which needs an answer of its own
    parts: tuple[Question, ...] = ()  # one for each column, where it is about several
    examples: tuple[str, ...] = ()  # cells of the column that it is about


class Unplaced(NamedTuple):
    """A site whose address has no certain place, so that someone may point to it."""

    key: str  # under which a pin is kept
    label: str
    candidates: tuple[tuple[str, tuple[float, float]], ...] = ()  # each with its longitude and latitude


@dataclass
class Findings:
    errors: list[Finding] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    assumptions: list[Finding] = field(default_factory=list)
    doubts: list[Question] = field(default_factory=list)  # can go unanswered; each is among the warnings too
    confirmed: Collection[str] = ()  # the names of doubts that the user has dismissed
    unplaced: list[Unplaced] = field(default_factory=list)
    placed: list[tuple[float, float]] = field(default_factory=list)  # the other sites, among which to look

    @property
    def blocked(self) -> bool:
        return bool(self.errors or self.questions)

    @property
    def serious(self) -> list[Question]:
        return [doubt for doubt in self.doubts if doubt.is_serious]

    def copy(self) -> Findings:
        return Findings(*map(copy, vars(self).values()))

    def ask(self, about: Finding, option: str, answers: Iterable[Answer]) -> None:
        self.questions.append(Question(about, option, tuple(answers)))

    def doubt(
        self, about: Finding, option: str, answers: Iterable[Answer] = (), *, serious: bool = False
    ) -> None:
        """A serious one stops the app, so it needs an answer that settles it."""
        self.add_doubt(Question(about, option, tuple(answers), serious))

    def ask_to_confirm(self, name: str, about: Finding, *remedies: Remedy) -> None:
        """A serious doubt about a reading that may well be right."""
        if name not in self.confirmed:
            about = replace(about, flag=", or ".join(filter(None, (about.flag, f"--confirm {name}"))))
            self.add_doubt(Question(about, "noted", (Answer("That is right", name, "yes"),), True, remedies))

    def add_doubt(self, doubt: Question) -> None:
        if doubt not in self.doubts:
            self.doubts.append(doubt)
            self.warnings.append(doubt.about)

    def insist(self) -> None:
        """Make questions of the serious doubts."""
        for doubt in self.serious:
            self.doubts.remove(doubt)
            self.warnings.remove(doubt.about)
            self.questions.append(doubt)

    def assume(self, finding: Finding) -> None:
        if finding not in self.assumptions:
            self.assumptions.append(finding)


def some(names: Iterable[object], most: int = 6, between: str = ", ") -> str:
    """The first few, and how many more there are."""
    every = [str(name) for name in names]
    return between.join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def rows_named(numbers: list[int]) -> str:
    return f"row{'s' if len(numbers) > 1 else ''} {some(numbers)}"
