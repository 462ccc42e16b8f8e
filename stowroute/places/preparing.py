"""Turn a map, a postcode file or a firm's table into a source, once for each content."""

from __future__ import annotations

import hashlib
import json
import os
import re
import shutil
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from stowroute.common.errors import Finding, InputError
from stowroute.places import geonames, sources, subprocesses
from stowroute.places.addresses import parse_address
from stowroute.places.gazetteer import VILLAGE_KM, writing
from stowroute.places.geometry import Point
from stowroute.places.sources import MAP, POSTCODES, TABLE, Source
from stowroute.places.subprocesses import Progress, part_of

MAX_MAP_BYTES = 2 * 1024**3
TOO_LARGE = "A map may have up to 2 GB. Take the extract of a state or a smaller region."
_MAP_ENDINGS = (".pbf", ".osm")
_DAMAGED = 65  # the status of `extract`
_SECONDS_PER_BYTE = 4e-7
_KEPT_TABLES = 30

AddRoads = Callable[[Path, Path, Progress], object]  # from the extract, into the folder


class OwnPlace(NamedTuple):
    address: str  # with its postcode and town; any of the three may be all there is
    point: Point


def kind_of_file(name: str, file: IO[bytes]) -> str | None:
    """MAP or POSTCODES; None for anything else, such as a spreadsheet."""
    start = file.read(300)
    if name.casefold().endswith(_MAP_ENDINGS) or b"OSMHeader" in start[:30] or re.search(rb"<osm\b", start):
        return MAP
    return POSTCODES if name.casefold().endswith(".zip") or geonames.is_geonames(file) else None


def prepare_file(path: Path, name: str, kind: str, progress: Progress, add_roads: AddRoads) -> Source:
    try:
        if path.stat().st_size > MAX_MAP_BYTES:
            raise InputError(TOO_LARGE)
        key = f"{kind}-{_digest(path, progress)}"
        if known := sources.find(key):
            return known
        with sources.building(sources.root() / key) as folder:
            if kind == MAP:
                source = Source(key, name, _copy_map(path, folder, progress, add_roads))
            else:
                source = Source(key, name)
                _copy_postcodes(path, folder, progress)
            sources.describe(folder, source)
    except (InputError, OSError) as error:
        message = f"{error.strerror}. Check the file's name." if isinstance(error, OSError) else str(error)
        raise InputError(f"{name}: {message}", [Finding(message, name)]) from error
    return source


def extract_in(folder: Path) -> Path:
    """It is kept, since a new version of the road engine needs a new graph."""
    return next(folder.glob("extract.*"))


def counts_in(folder: Path) -> dict[str, int]:
    """What `extract` counted."""
    return dict(json.loads((folder / "counts.json").read_text()))


def _digest(path: Path, progress: Progress) -> str:
    """That of a large file is remembered while its size and its time stay the same."""
    facts = path.stat()
    stamp = f"{path.resolve()} {facts.st_size} {facts.st_mtime_ns} {facts.st_ctime_ns}"
    note = sources.root() / f"{hashlib.sha256(os.fsencode(stamp)).hexdigest()[:20]}.digest"
    with suppress(OSError):
        if len(known := note.read_text()) == 20:
            return known
    progress(0.0, "Reading the file")
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()[:20]
    if facts.st_size > 50 * 1024**2:
        with suppress(OSError):
            note.write_text(digest)
    return digest


def _copy_postcodes(path: Path, folder: Path, progress: Progress) -> None:
    with path.open("rb") as file:
        if not geonames.is_geonames(file):
            raise InputError("This is no whole postcode file of GeoNames. Download it again.")
    with writing(folder) as writer:
        geonames.copy_postcodes(path, writer, lambda share: progress(share, "Reading the postcodes"))


def _copy_map(path: Path, folder: Path, progress: Progress, add_roads: AddRoads) -> bool:
    """Whether it has roads."""
    with path.open("rb") as file:
        is_text = file.read(100).lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<")
    extract = Path(shutil.copyfile(path, folder / ("extract.osm" if is_text else "extract.osm.pbf")))
    status, last_line = subprocesses.run(
        [sys.executable, "-m", "stowroute.places.extract", extract, folder],
        "Reading the addresses",
        1 + extract.stat().st_size * _SECONDS_PER_BYTE,
        part_of(progress, 0.0, 0.4),
        {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    if status == _DAMAGED:
        raise InputError(f"The map is cut off or damaged. Download it again. ({last_line})")
    if status:
        raise InputError(
            f"The map could not be read. Is the memory or the disk full? ({last_line or status})"
        )
    (folder / "nodes").unlink()
    counts = counts_in(folder)
    if not any(counts.values()):
        raise InputError("The map holds no roads and no addresses. It may be cut off; download it again.")
    if counts.get("roads"):
        add_roads(extract, folder, part_of(progress, 0.4, 1.0))
    return bool(counts.get("roads"))


def prepare_table(name: str, places: Sequence[OwnPlace]) -> Source:
    key = f"{TABLE}-{hashlib.sha256(json.dumps(places).encode()).hexdigest()[:20]}"
    if known := sources.find(key):
        with suppress(OSError):
            known.folder.touch()
        return known
    with sources.building(sources.root() / key) as folder:
        with writing(folder) as writer:
            for text, point in places:
                address = parse_address(text)
                code, names = address.postcode.code if address.postcode else "", list(address.names)
                is_named_house = not address.street and len(names) > 1 and len(names[1]) > 3
                if street := address.street or (names.pop(0) if is_named_house else ""):
                    writer.add_spot(street, address.number, point, names[0] if names else "", code)
                elif code:
                    writer.add_postcode(code, point, names[0] if names else "")
                elif names:
                    writer.add_town(names[0], point, VILLAGE_KM)
        sources.describe(folder, source := Source(key, name))
    tables = [each for each in sources.prepared() if each.kind == TABLE]
    for old in sorted(tables, key=lambda each: each.folder.stat().st_mtime)[:-_KEPT_TABLES]:
        sources.delete(old)  # every edit of a table makes a new one
    return source
