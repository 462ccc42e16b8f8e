"""A postcode file of GeoNames, zipped or not: twelve columns parted by tabs, with no header."""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from stowroute.common.errors import InputError
from stowroute.places.gazetteer import VILLAGE_KM, Writer
from stowroute.places.geometry import Point, clusters, kilometres, middle
from stowroute.places.spelling import town_key

CREDIT = "Postcodes © GeoNames, geonames.org, CC BY 4.0"
_LINE = re.compile(rb"(?:\xef\xbb\xbf)?[A-Z]{2}\t[^\t\n]+(?:\t[^\t\n]*){7}\t-?\d+(?:\.\d+)?\t-?\d")
_MOST_BYTES = 500 * 1024**2  # unpacked; Britain's full file has about 200 MB
_LONGEST_LINE = 2000
_KEPT_PER_TOWN, _ONE_TOWN_KM = 200, 8.0


def is_geonames(file: IO[bytes]) -> bool:
    try:
        with _lines_of(file) as (lines, _):
            return bool(_LINE.match(lines.read(_LONGEST_LINE)))
    except InputError:
        return False


def copy_postcodes(path: Path, writer: Writer, on_progress: Callable[[float], object]) -> None:
    towns: defaultdict[tuple[str, str, str], list[tuple[Point, str]]] = defaultdict(list)
    with path.open("rb") as file, _lines_of(file) as (lines, size):
        for number, line in enumerate(iter(lambda: lines.readline(_LONGEST_LINE), b""), 1):
            if number % 20_000 == 0:
                on_progress(lines.tell() / size)
            if not line.strip():
                continue
            cells = line.decode("utf-8-sig", errors="replace").rstrip("\r\n").split("\t")
            try:
                country, code, town, state, state_code, _, _, _, _, latitude, longitude, *_ = cells
                if not latitude:
                    continue
                point = float(longitude), float(latitude)
            except ValueError:
                raise InputError(f"Line {number:,} is cut off or damaged. Download the file again.") from None
            if abs(point[0]) <= 180 and abs(point[1]) <= 90:
                writer.add_postcode(code, point, town, country)
                known = towns[town, f"{town_key(state)} {town_key(state_code)}", country]
                if len(known) < _KEPT_PER_TOWN:
                    known.append((point, code))
    for (town, region, country), rows in towns.items():
        for group in clusters([point for point, _ in rows], _ONE_TOWN_KM):  # names repeat within a state
            centre = middle(points := [rows[n][0] for n in group])
            radius = VILLAGE_KM + min(15, max(kilometres(centre, point) for point in points))
            writer.add_town(town, centre, radius, f"{region} {rows[group[0]][1]}", country)


@contextmanager
def _lines_of(file: IO[bytes]) -> Iterator[tuple[IO[bytes], int]]:
    """With their size."""
    size, is_zip = file.seek(0, io.SEEK_END), (file.seek(0), file.read(2), file.seek(0))[1] == b"PK"
    try:
        with ExitStack() as stack:
            if is_zip:
                archive = stack.enter_context(zipfile.ZipFile(file))
                tables = [
                    e for e in archive.infolist() if re.search(r"(?i)(?<!readme)\.(txt|csv)$", e.filename)
                ]
                member = max(tables, key=lambda entry: entry.file_size)
                file, size = stack.enter_context(archive.open(member)), member.file_size
            if size > _MOST_BYTES:
                raise InputError("It holds over 500 MB of postcodes. Take the file of one country.")
            yield file, size
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError) as error:
        raise InputError(
            "The archive is cut off or damaged, or holds no postcodes. Download it again."
        ) from error
