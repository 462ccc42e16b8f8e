"""What the reader has to say: errors, questions, warnings, and what it assumed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from stowroute.common.errors import Finding


class Answer(NamedTuple):
    label: str
    key: str  # the file, table or column that it is about
    value: str


@dataclass(frozen=True)
class Question:
    """Something that can be read in several ways. `Choices.answered` takes the option and an answer."""

    about: Finding
    option: str
    answers: tuple[Answer, ...]


@dataclass
class Findings:
    errors: list[Finding] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    assumptions: list[Finding] = field(default_factory=list)
    doubts: list[Question] = field(default_factory=list)  # can go unanswered; each is among the warnings too

    @property
    def blocked(self) -> bool:
        return bool(self.errors or self.questions)

    def ask(self, about: Finding, option: str, answers: Iterable[Answer]) -> None:
        self.questions.append(Question(about, option, tuple(answers)))

    def doubt(self, about: Finding, option: str, answers: Iterable[Answer] = ()) -> None:
        self.doubts.append(Question(about, option, tuple(answers)))
        self.warnings.append(about)

    def assume(self, finding: Finding) -> None:
        if finding not in self.assumptions:
            self.assumptions.append(finding)


def some(names: Iterable[object], most: int = 6) -> str:
    """The first few, and how many more there are."""
    every = [str(name) for name in names]
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def rows_named(numbers: list[int]) -> str:
    return f"row{'s' if len(numbers) > 1 else ''} {some(numbers)}"
