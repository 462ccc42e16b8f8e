"""Prepared sources of places. Each has a folder in the data directory, named after its content."""

from __future__ import annotations

import json
import re
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path

from stowroute.common.errors import InputError
from stowroute.common.paths import make_private, user_home
from stowroute.places import geonames
from stowroute.places.gazetteer import FILE_NAME, Gazetteer

TABLE, MAP, POSTCODES = KINDS = ("table", "map", "postcodes")  # the most trusted first
MAP_CREDIT = "Addresses © OpenStreetMap contributors, openstreetmap.org/copyright"
_CREDITS = {MAP: MAP_CREDIT, POSTCODES: geonames.CREDIT}
_KEY = re.compile(rf"({'|'.join(KINDS)})-[0-9a-f]{{20}}")
_ABOUT = "source.json"
_ABANDONED_SECONDS = 24 * 3600


@dataclass(frozen=True)
class Source:
    key: str
    name: str  # of the file that it was made from
    has_roads: bool = False

    @property
    def kind(self) -> str:
        return kind_of(self.key)

    @property
    def credit(self) -> str:
        return _CREDITS.get(self.kind, "")

    @property
    def folder(self) -> Path:
        return root() / self.key

    @cached_property
    def gazetteer(self) -> Gazetteer:
        return _opened(self.folder)


def kind_of(key: str) -> str:
    return key.partition("-")[0]


@lru_cache(maxsize=8)
def _opened(folder: Path) -> Gazetteer:
    return Gazetteer(folder)


def root() -> Path:
    """Where the data directory cannot be written, what is prepared lasts as long as the program."""
    with suppress(OSError):
        make_private(user_home())
        (folder := user_home() / "places").mkdir(exist_ok=True, mode=0o700)
        return folder
    return Path(_temporary().name)


@cache
def _temporary() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="stowroute-")


def find(key: str) -> Source | None:
    """None if this computer does not have it."""
    if _KEY.fullmatch(key) and (root() / key / FILE_NAME).is_file():
        with suppress(OSError, ValueError, TypeError):
            return Source(key, **json.loads((root() / key / _ABOUT).read_text(encoding="utf-8")))
    return None


def find_all(keys: Iterable[str]) -> list[Source]:
    """Those that are there, the most trusted first."""
    return sorted(filter(None, map(find, dict.fromkeys(keys))), key=lambda source: KINDS.index(source.kind))


def prepared() -> list[Source]:
    return find_all(sorted(folder.name for folder in root().iterdir()))


def with_source(keys: Iterable[str], new: str) -> tuple[str, ...]:
    """A day has one map."""
    return (*(key for key in keys if key != new and not kind_of(key) == kind_of(new) == MAP), new)


def delete(source: Source) -> None:
    _opened.cache_clear()
    shutil.rmtree(source.folder, ignore_errors=True)


def describe(folder: Path, source: Source) -> None:
    about = {name: value for name, value in asdict(source).items() if name != "key"}
    (folder / _ABOUT).write_text(json.dumps(about), encoding="utf-8")


@contextmanager
def scratch() -> Iterator[Path]:
    """A folder on the same disk, which is gone afterwards."""
    for left in root().glob("*.part"):  # by a program that was killed
        with suppress(OSError):
            if time.time() - left.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(left)
    try:
        with tempfile.TemporaryDirectory(".part", dir=root(), ignore_cleanup_errors=True) as folder:
            yield Path(folder)
    except OSError as error:
        raise InputError(f"It cannot be prepared in the data directory: {error.strerror}.") from error


@contextmanager
def building(target: Path) -> Iterator[Path]:
    """A folder that becomes `target` once it is whole."""
    with scratch() as outer:
        (folder := outer / "new").mkdir()
        yield folder
        if _KEY.fullmatch(target.name) and find(target.name) is None:
            shutil.rmtree(target, ignore_errors=True)
        try:
            folder.rename(target)
        except OSError:
            if not target.is_dir():  # else another program was quicker
                raise
