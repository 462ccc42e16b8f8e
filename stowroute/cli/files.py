"""Reading plan files, and writing results so that no file is ever left half written."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from solver import Problem
from stowroute import batches, exports
from stowroute.cli.console import progress, say
from stowroute.cli.inputs import Inputs
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.common.writing import write_atomically


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error


def read_plans(path: Path) -> tuple[Result | batches.Batch, list[str]]:
    """A plan file or a comparison, unchecked, and any totals that it states wrongly."""
    try:
        document = json.loads(read_bytes(path))
    except (ValueError, RecursionError) as error:
        hint = " A Krebs instance is checked together with its solution." if path.suffix == ".txt" else ""
        raise InputError(f"{path} is not a Stowroute plan file: {error}.{hint}") from error
    if isinstance(document, dict) and "variants" in document:
        batch = batches.from_document(document, str(path))
        pairs = zip(document["variants"], batch.variants, strict=True)
        return batch, [
            f"{v.label}: {fault}" for entry, v in pairs for fault in _misstated(entry["plan"], v.result)
        ]
    result = planfile.from_document(document, str(path))
    return result, _misstated(document, result)


def _misstated(document: dict[str, object], result: Result) -> list[str]:
    return [
        f"The file claims a {name} of {stated}; its trucks add up to {true:.2f}. [totals]"
        for name, true in (("distance", result.plan.distance), ("cost", result.plan.cost))
        if not (isinstance(stated := document.get(name, true), int | float) and abs(stated - true) <= 0.01)
    ]


def named_in(inputs: Inputs) -> list[Path]:
    return [
        *inputs.files,
        *(inputs.matrix or ()),
        *(Path(name) for name in (inputs.fleet, inputs.traffic, inputs.setup) if name),
    ]


def require_writable(paths: Sequence[Path], inputs: Sequence[Path], problem: Problem | None = None) -> None:
    """Refuse now what could not be written later, and warn of what could not be printed."""
    if problem is not None and any(path.suffix.lower() == ".pdf" for path in paths):
        from stowroute.exports.pdf.fonts import missing_letters

        if warning := missing_letters(problem):
            say(f"Warning: {warning}")
    for path in paths:
        try:
            exports.require_format(exports.format_of(path), problem)
            if path.is_dir():
                raise InputError("It is a folder.")
            if not path.parent.is_dir():
                raise InputError(f"The folder {path.parent} does not exist.")
            if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
                raise InputError("It is one of the input files.")
            if path.exists() and not os.access(path, os.W_OK):
                raise InputError("It is read-only.")
            tempfile.TemporaryFile(dir=path.resolve().parent).close()
        except InputError as error:
            raise InputError(f"Cannot write {path}. {error}") from error
        except OSError as error:
            raise InputError(f"Cannot write {path}. {error.strerror}.") from error


def write_all(paths: Sequence[Path], render: Callable[..., bytes]) -> None:
    """One failure does not cost the other files. If all fail, the plan goes to the temporary folder."""
    failures = []
    paths = sorted(dict.fromkeys(paths), key=lambda path: path.suffix.lower() != ".json")
    for path in paths:
        try:
            with progress(quiet_seconds=1) as show:
                content = render(exports.format_of(path), on_progress=partial(_show_writing, show, path))
            write_atomically(path.resolve(), content)
        except OSError as error:
            failures.append(f"Cannot write {path}. {error.strerror}.")
        else:
            say(f"Wrote {path}")
    if failures and len(failures) == len(paths):
        failures.append(_rescue(render(".json")))
    if failures:
        raise InputError("\n".join(failures))


def _show_writing(show: Callable[[str, float], None], path: Path, share: float) -> None:
    show(f"Writing {path.name}: {share:.0%}", share)


def _rescue(content: bytes) -> str:
    try:
        with tempfile.NamedTemporaryFile(prefix="stowroute-", suffix=".json", delete=False) as file:
            file.write(content)
    except OSError:
        return "The plan could not be kept anywhere else either."
    return f"The plan is kept in {file.name}; `stowroute export` writes it in any format."
