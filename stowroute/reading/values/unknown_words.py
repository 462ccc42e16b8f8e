"""What a word in a column means, and the question to ask where nobody has said."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import cached_property

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import CARRY, Choices
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, Findings, Question, Remedy, Word, some
from stowroute.reading.notation import vocabulary
from stowroute.reading.notation.vocabulary import Topic
from stowroute.reading.tables.columns import Column, chosen_meaning, column_key
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.headers import meanings
from stowroute.reading.tables.table import Table

_UNTIL_ANSWERED = {
    vocabulary.STATUS: "Such rows are planned.",
    vocabulary.SLOT: "Such stops are made at any time.",
    vocabulary.JOB_TYPE: "Such rows are delivered.",
    vocabulary.AVAILABILITY: "Such trucks go out.",
    vocabulary.TEMPERATURE: "Such goods go on any truck.",
    vocabulary.UNIT: "Each is taken as one piece.",
    vocabulary.PAYMENT: "Such rows are planned.",
    vocabulary.PRIORITY: "Such orders count as normal.",
    vocabulary.HOURS_RULE: "Such trucks are planned with no rule.",
}


def word_key(topic: Topic, word: str) -> str:
    return f"{topic.name}:{word.casefold()}"


def answer_for(topic: Topic, header: str, word: str, choices: Choices) -> str | None:
    said = {key.casefold(): meaning for key, meaning in choices.word.items()}
    keys = (f"{header}:{word}".casefold(), word_key(topic, word), word.casefold())
    return next((said[key] for key in keys if key in said and topic.accepts(said[key])), None)


class Words:
    """Of one table."""

    def __init__(self, table: Table, choices: Choices) -> None:
        self._table, self._choices = table, choices
        self._meanings: dict[tuple[str, str], str | None] = {}
        self._unknown: dict[str, dict[int, str]] = {}  # by field and row
        self._distinct: dict[str, Counter[str]] = {}
        self._suspects: dict[tuple[Topic, str, str], dict[int, str]] = {}  # by topic, header and reading

    def topic(self, field: str) -> Topic:
        topic = FIELDS[self._table.kind][field].topic
        assert topic
        return topic

    def lookup(self, field: str, word: str) -> str | None:
        """What the user has said of it, or else what it usually means."""
        if (field, word) not in self._meanings:
            topic, header = self.topic(field), self._table.columns[field].header
            meaning = answer_for(topic, header, word, self._choices)
            if meaning and topic is vocabulary.SLOT:
                meaning = topic.known(meaning) or meaning
            if not meaning and vocabulary.is_blank(word) and topic is not vocabulary.ROTATION:
                meaning = topic.usual
            if not meaning and topic is vocabulary.JOB_TYPE and field == "direction":
                meaning = vocabulary.JOB_LETTERS.get(word.casefold())
            self._meanings[field, word] = meaning or topic.known(word)
        return self._meanings[field, word]

    def take_as(self, field: str, word: str, meaning: str | None) -> None:
        self._meanings[field, word] = meaning

    def meaning(self, row: Row, field: str) -> str | None:
        """None for an empty cell. An unknown word is noted, and has its stand-in."""
        if (column := self._table.columns.get(field)) is None or not (word := row.cells[column.index]):
            return None
        if (meaning := self.lookup(field, word)) is None:
            self._unknown.setdefault(field, {})[row.number] = word
        return meaning or self.stand_in(field, word)

    def suspect(self, topic: Topic, row: Row, header: str, text: str, reading: str = "") -> str | None:
        """What the user has said of a text outside its topic's column. If nothing, they are asked."""
        if (meaning := answer_for(topic, header, text, self._choices)) is None:
            self._suspects.setdefault((topic, header, reading or _UNTIL_ANSWERED[topic]), {})[row.number] = (
                text
            )
        return meaning

    def suspected(self, topic: Topic) -> set[int]:
        """The rows about which `ask` will ask."""
        unknown = {n for field, rows in self._unknown.items() if field == "line_type" for n in rows}
        suspects = {n for key, rows in self._suspects.items() if key[0] is topic for n in rows}
        return suspects | unknown if topic is vocabulary.JOB_TYPE else suspects

    def warnings_in_text(
        self, topic: Topic, rows: list[Row], fields: tuple[str, ...]
    ) -> dict[int, tuple[str, str]]:
        """By row, the header and the text of a note or an unread cell that speaks against it."""
        table, found = self._table, dict[int, tuple[str, str]]()
        read = [table.columns[name].header for name in fields if name in table.columns]
        for header in (*read, *table.ignored):
            if header in read or chosen_meaning(table.grid, header, self._choices) is None:
                index = table.grid.headers.index(header)
                cells = {row.cells[index] for row in rows}
                if texts := {
                    c for c in cells if c and not c[-1].isdigit() and vocabulary.warns_against(topic, c)
                }:
                    found |= {
                        row.number: (header, row.cells[index]) for row in rows if row.cells[index] in texts
                    }
        return found

    def stand_in(self, field: str, word: str) -> str:
        numbers = self._numbers(field)
        if word in numbers and len(numbers) > 1:
            return (
                "high" if word == numbers[0] else "low" if word == numbers[-1] and numbers[2:] else "normal"
            )
        return self.topic(field).usual

    def _numbers(self, field: str) -> list[str]:
        """Priorities that are numbers, from the most urgent, which is most often 1."""
        return self._ranks if field == "priority" else []

    @cached_property
    def _ranks(self) -> list[str]:
        return sorted({word for word in self.distinct("priority") if word.isdecimal()} - {"0"}, key=int)

    def distinct(self, field: str) -> Counter[str]:
        if field not in self._distinct:
            index = self._table.columns[field].index
            self._distinct[field] = Counter(
                row.cells[index] for row in self._table.grid.rows if row.cells[index]
            )
        return self._distinct[field]

    def ask(self, findings: Findings, priorities_matter: bool) -> None:
        for field, rows in self._unknown.items():
            topic, column, every = self.topic(field), self._table.columns[field], self.distinct(field)
            is_mixed = len({word.casefold() for word in every}) > 1
            fills_the_table = every.total() >= len(self._table.grid.rows) - 1
            is_idle = not is_mixed and fills_the_table and not vocabulary.mentions_a_stop(next(iter(every)))
            if topic in (vocabulary.STATUS, vocabulary.PRIORITY) and is_idle:
                message = (
                    f"This {topic.noun} is not known. It is the same in every row, so it changes nothing."
                )
                findings.warnings.append(
                    Finding(message, self._table.source, None, column.header, next(iter(every)))
                )
                continue
            question = self._question(topic, column.header, rows)
            has_known = len(question.words) < len({word.casefold() for word in every})
            if has_known and any(not each.is_guess for each in meanings(column.header, self._table.kind)):
                question = replace(question, remedies=())
            if not self._has_no_stand_in(topic, column, has_known):
                is_ranked = len(numbers := self._numbers(field)) > 1
                reading = f"{numbers[0]} is taken as the highest." if is_ranked else _UNTIL_ANSWERED[topic]
                about = replace(question.about, message=f"{question.about.message} {reading}")
                is_serious = priorities_matter or topic is not vocabulary.PRIORITY
                findings.add_doubt(replace(question, about=about, is_serious=is_serious))
            elif self._choices.skip_bad_rows:
                message = f"This {topic.noun} is not known."
                source = self._table.source
                findings.errors += [
                    Finding(message, source, n, column.header, word) for n, word in rows.items()
                ]
            else:
                findings.questions.append(question)
        for (topic, header, reading), rows in self._suspects.items():
            question = self._question(topic, header, rows)
            about = replace(question.about, message=f"{question.about.message} {reading}")
            findings.add_doubt(replace(question, about=about, is_serious=True, remedies=()))
        self._unknown, self._suspects = {}, {}

    def _has_no_stand_in(self, topic: Topic, column: Column, has_known: bool) -> bool:
        """Where the column is beyond doubt, a guess at one of its words would be plainly wrong."""
        if topic is vocabulary.SLOT:
            return not all(
                each.is_guess for each in meanings(column.header, self._table.kind) if each.field == "window"
            )
        if topic is vocabulary.HOURS_RULE:
            return not column.is_guess
        return topic is vocabulary.ROTATION or (
            topic is vocabulary.PRIORITY and has_known and not self._numbers("priority")
        )

    def _question(self, topic: Topic, header: str, rows: dict[int, str]) -> Question:
        spellings = {word.casefold(): word for word in reversed(rows.values())}
        counts = Counter(word.casefold() for word in rows.values())
        words = tuple(Word(spellings[word], word_key(topic, word), count) for word, count in counts.items())
        ways = "08:00-12:00" if topic is vocabulary.SLOT else "|".join(topic.meanings)
        if topic is vocabulary.UNIT:
            ways = "pieces|boxes|pallets|NUMBER"
        (number, first), *_ = rows.items()
        what = f"What does this {topic.noun} mean?"
        if words[1:]:
            what = f"What does each {topic.noun} mean: {some((quoted(word.text) for word in words), 12)}?"
        what = f"{what} {topic.advice}".rstrip()
        about = Finding(what, self._table.source, number, header, str(first), f'--word "{first}={ways}"')
        answers = (
            Answer(label, word.key, meaning) for word in words for meaning, label in topic.meanings.items()
        )
        other = Remedy(
            "The column holds something else", (("column", column_key(self._table.grid, header), CARRY),)
        )
        return Question(about, "word", tuple(answers), False, (other,), words)
