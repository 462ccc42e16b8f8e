"""`stowroute backup`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from stowroute.cli.console import say
from stowroute.common.errors import InputError
from stowroute.common.writing import write_atomically
from stowroute.store import Workspace


def backup(file: Annotated[Path, typer.Argument(metavar="FILE", help="Where to write the copy.")]) -> None:
    """Copy the saved scenarios safely, also while the app is solving."""
    store = Workspace().scenarios
    if not store.path.exists():
        raise InputError(f"Nothing is saved in {store.path.parent}. STOWROUTE_HOME can name another folder.")
    if file.resolve() == store.path.resolve():
        raise InputError(f"{file} is the store itself. Name another file.")
    try:
        write_atomically(file.resolve(), store.backup(), private=True)
    except OSError as error:
        raise InputError(f"Cannot write {file}. {error.strerror}.") from error
    say(f"Wrote {file}")
