"""Reading a day with nobody to ask, as the command and the library do."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from solver import Period, Problem, Vehicle
from stowroute.common.errors import Finding, InputError, quoted
from stowroute.places.countries import country_code
from stowroute.places.preparing import kind_of_file
from stowroute.places.sources import MAP, with_source
from stowroute.reading.choices import CARRY, IGNORE, MATRIX_KINDS, Choices, Kind, Upload
from stowroute.reading.contents.customers.addresses import WHERE_TO_LOOK, Report
from stowroute.reading.contents.trucks.fleet import is_called
from stowroute.reading.day import Reading, read_day
from stowroute.reading.every_day import every_day
from stowroute.reading.findings import Question, some
from stowroute.reading.limits import MAX_BYTES
from stowroute.reading.notation.dates import DAY_FIRST, MONTH_FIRST
from stowroute.reading.notation.load_units import WORD_PREFIX, usual_name
from stowroute.reading.notation.measures import FACTORS, Measure
from stowroute.reading.notation.numbers import COMMA, POINT
from stowroute.reading.notation.vocabulary import TOPICS
from stowroute.reading.presets import PRESETS, find_preset
from stowroute.reading.purposes import FOR_ROUTES, Purpose
from stowroute.reading.setup import Setup, loads
from stowroute.reading.tables.columns import chosen_meaning
from stowroute.reading.tables.headers import meanings
from stowroute.reading.values.rows import KEEP, SKIP
from stowroute.roads import map_graph

Source = Path | Upload
MOST_SHOWN = 200


@dataclass(frozen=True, kw_only=True)
class Request:
    files: Sequence[Source]
    fleet: Source | tuple[Vehicle, ...] | None = None  # a path that leads nowhere may name a preset
    matrices: Sequence[Source] = ()
    places: Sequence[Source] = ()
    traffic: Source | tuple[Period, ...] | None = None
    map: Path | None = None
    choices: Choices = field(default_factory=Choices)
    purpose: Purpose = FOR_ROUTES
    setup: Setup | None = None
    strict: bool = False
    spell: Callable[[str], str] = str  # turns the command's options, as hints name them, into the caller's

    def read(self, report: Report = lambda _: None) -> Reading:
        self._require_known_words()
        prepared = {
            path: kind
            for path in (*self.files, *self.places)
            if isinstance(path, Path) and (kind := _kind_of(path))
        }
        uploads = [_opened(each) for each in self.files if not (isinstance(each, Path) and each in prepared)]
        uploads += [
            _opened(each, (Kind.PLACES,))
            for each in self.places
            if not (isinstance(each, Path) and each in prepared)
        ]
        choices, fleet = (
            self._with_sources(prepared | ({self.map: MAP} if self.map else {}), report),
            self.fleet,
        )
        if isinstance(fleet, Path) and not fleet.exists():
            if (preset := find_preset(str(fleet))) is None:
                known = ", ".join(PRESETS)
                raise _about(str(fleet), f"no such file. Give a table of trucks, or one of {known}.")
            fleet = (preset,)
        elif isinstance(fleet, Source):
            uploads, fleet = [*uploads, _opened(fleet, (Kind.FLEET,))], None
        uploads += [_opened(source, MATRIX_KINDS) for source in self.matrices]
        if isinstance(traffic := self.traffic, Source):
            uploads, traffic = [*uploads, _opened(traffic, (Kind.TRAFFIC,))], None
        # A workbook may be named twice, as the orders and as the fleet.
        uploads = list({upload.name: upload for upload in reversed(uploads)}.values())[::-1]
        return read_day(
            uploads,
            choices,
            fleet=fleet,
            report=report,
            purpose=self.purpose,
            setup=self.setup,
            strict=self.strict,
            traffic=traffic,
        )

    def read_days(self, report: Report, on_empty: Callable[[str], None]) -> list[tuple[Problem, Reading]]:
        """Each day of the files. A mistake is raised with its date."""
        if self.choices.date:
            raise InputError(f"Every day of the files is planned, so leave out {self.spell('--date')}.")
        days = []
        for date, reading in every_day(
            lambda choices: replace(self, choices=choices).read(report), self.choices, on_empty
        ):
            try:
                days.append((self.problem_of(reading), reading))
            except InputError as error:
                raise InputError(f"{date}: {error}" if date else str(error), error.findings) from error
        if not days or not days[0][0].date:
            raise InputError("No orders with a date are left to plan. Give each a delivery date.")
        return days

    def _with_sources(self, files: Mapping[Path, str], report: Report) -> Choices:
        """They join those of the set-up."""
        if list(files.values()).count(MAP) > 1:
            raise InputError("A day has one map. Take an extract that holds all its stops.")
        keys = (self.setup and self.setup.habits.place_sources) or ()
        for path, kind in self.purpose.place_files(files).items():
            source = map_graph.prepare(
                path, path.name, kind, lambda share, doing: report(f"{doing}: {share:.0%}")
            )
            keys = with_source(keys, source.key)
        return replace(self.choices, place_sources=keys) if files else self.choices

    def problem_of(self, reading: Reading) -> Problem:
        """Errors and open questions are raised, all in one."""
        findings = reading.findings
        mistakes = [*self._unmatched(reading), *map(self._refusal, findings.questions), *findings.errors]
        if reading.problem is None or mistakes:
            more = [f"… and {len(mistakes) - MOST_SHOWN:,} more."] if len(mistakes) > MOST_SHOWN else []
            raise InputError("\n".join([*map(self.with_hint, mistakes[:MOST_SHOWN]), *more]), mistakes)
        return reading.problem

    def with_hint(self, finding: Finding) -> str:
        return f"{finding} ({self.spell(finding.flag)})" if finding.flag else str(finding)

    def _require_known_words(self) -> None:
        for option, word, known in (
            ("--size-unit", self.choices.size_unit, FACTORS[Measure.SIZE]),
            ("--weight-unit", self.choices.weight_unit, FACTORS[Measure.WEIGHT]),
            ("--date-order", self.choices.date_order, (DAY_FIRST, MONTH_FIRST)),
            *(("--hidden-rows", word, (KEEP, SKIP)) for word in self.choices.hidden_rows.values()),
            *(("--decimal", mark, (POINT, COMMA)) for mark in self.choices.decimal.values()),
        ):
            if word and word not in known:
                raise InputError(f"{self.spell(option)} takes {', '.join(known)}; it does not know {word}.")
        if (country := self.choices.country) and not (
            country_code(country) or re.fullmatch("[A-Za-z]{2}", country)
        ):
            raise InputError(
                f"{self.spell('--country')} takes two letters, such as DE; it does not know {country}."
            )
        for header, meaning in self.choices.column.items():
            if not header or not (
                meaning in (IGNORE, CARRY) or any(meanings(meaning, kind) for kind in Kind)
            ):
                given = self.spell(f"--column {quoted(f'{header}={meaning}' if header else meaning)}")
                raise InputError(f'{given}: write a header and a field, like "Long side=length_mm".')
        for word, meaning in self.choices.word.items():
            named = TOPICS.get(word.partition(":")[0].casefold())
            if meaning and (word.casefold().startswith(WORD_PREFIX) or usual_name(meaning)):
                continue  # only the files can tell which load units there are
            if not word or not any(
                topic.accepts(meaning) for topic in ([named] if named else TOPICS.values())
            ):
                given = self.spell(f"--word {quoted(f'{word}={meaning}' if word else meaning)}")
                raise InputError(
                    f'{given}: write a word and its meaning, like "On ice=skip" or "Early=7:00-10:00".'
                )
        for name, kind in self.choices.sheet.items():
            if kind and kind not in tuple(Kind):
                given = self.spell(f"--sheet {quoted(f'{name}={kind}')}")
                raise InputError(f"{given}: a sheet can hold {', '.join(Kind)}.")

    def _unmatched(self, reading: Reading) -> Iterator[Finding]:
        """A mistyped column or sheet would otherwise do nothing, in silence."""
        if not (grids := [table.grid for table in reading.tables]):
            return
        names = {name.casefold() for grid in grids for name in (grid.name, grid.source)}
        for name in self.choices.sheet:
            if name.casefold() not in names:
                known = some(quoted(grid.name) for grid in grids)
                yield Finding(f"{self.spell('--sheet')} {quoted(name)}: no such sheet. There are {known}.")
        for key in self.choices.column:
            alone = Choices(column={key: IGNORE})
            if not any(chosen_meaning(grid, header, alone) for grid in grids for header in grid.headers):
                yield Finding(
                    f"{self.spell('--column')} {quoted(key)}: no table has this header. Check its spelling."
                )
        for name in self.choices.off_road if reading.problem else ():
            if reading.problem and not any(is_called(truck, name) for truck in reading.problem.fleet):
                known = some(truck.label for truck in reading.problem.fleet)
                yield Finding(f"{self.spell('--off-road')} {quoted(name)}: no such truck. There are {known}.")
        carried = {header.casefold(): header for table in reading.tables for header in table.carried}
        headers = {header.casefold() for grid in grids for header in grid.headers}
        for header in self.choices.driver_columns or ():
            if header.casefold() not in headers:
                known = (
                    f"These are carried: {some(map(quoted, carried.values()), 12)}."
                    if carried
                    else "Check its spelling."
                )
                yield Finding(
                    f"{self.spell('--driver-column')} {quoted(header)}: no table has this header. {known}"
                )

    def _refusal(self, question: Question) -> Finding:
        about, option = question.about, question.option.replace("_", "-")
        if question.is_serious or question.words or question.option == WHERE_TO_LOOK:
            return about
        if option == "depot":
            idle = some(answer.value for answer in question.answers)
            how = f"{self.spell(about.flag)}." + (f" Without items: {idle}." if idle else "")
        elif option in ("column", "sheet"):
            how = (
                " or ".join(self.spell(f'--{option} "{key}={value}"') for _, key, value in question.answers)
                + "."
            )
        else:
            how = (
                " or ".join(
                    f"{self.spell(f'--{option} {value}')} for {label}" for label, _, value in question.answers
                )
                + "."
            )
        return replace(about, message=f"{about.message} Answer with {how}", flag="")


def open_setup(path: Path) -> Setup:
    return loads(_opened(path).data, str(path))


def _kind_of(path: Path) -> str | None:
    """Maps and postcode files are too large to be held in memory."""
    if not path.is_file():  # a pipe can be read only once
        return None
    try:
        with path.open("rb") as file:
            return kind_of_file(path.name, file)
    except OSError:
        return None


def _opened(source: Source, kinds: tuple[Kind, ...] = ()) -> Upload:
    """Reads no more than it takes to see that a file is too large."""
    if isinstance(source, Upload):
        return replace(source, kinds=kinds)
    try:
        with source.open("rb") as file:
            return Upload(str(source), file.read(MAX_BYTES + 1), kinds)
    except OSError as error:
        raise _about(str(source), f"{error.strerror}. Check the file's name.") from error


def _about(file: str, message: str) -> InputError:
    return InputError(f"{file}: {message}", [Finding(message, file)])
