"""Which font has a letter: Roboto, a Noto font that comes with Stowroute, or one of this computer."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

import uharfbuzz as hb

from solver import Problem
from stowroute.reading.findings import some

_NOTO = (
    "fontpkg_noto_sans_arabic",
    "fontpkg_noto_sans_devanagari",
    "fontpkg_noto_sans_thai",
    "noto_cjk_sans_otc",
)
_FOLDERS = (
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "~/.local/share/fonts",
    "~/.fonts",
    "/System/Library/Fonts",
    "/Library/Fonts",
    "~/Library/Fonts",
    "$WINDIR/Fonts",
)
_WITHOUT_OUTLINES = ("coloremoji", "color emoji", "lastresort")
_CHINESE_FACE = 2  # in Noto's collection


class Face(NamedTuple):
    shapes: hb.Face
    letters: hb.Set


def roboto(name: str) -> Path:
    return Path(str(files("font_roboto") / "files" / f"{name}.ttf"))


@cache
def face(path: Path) -> Face:
    index = _CHINESE_FACE if path.name == "NotoSansCJK-Regular.ttc" else 0
    shapes = hb.Face(hb.Blob.from_file_path(path), index)
    return Face(shapes, shapes.unicodes)


@cache
def _fonts_in(folder: str) -> list[Path]:
    found = Path(os.path.expandvars(folder)).expanduser().rglob("*.[ot]t[fc]")
    readable = (path for path in found if path.is_file() and os.access(path, os.R_OK))
    usable = (path for path in readable if not any(word in path.name.lower() for word in _WITHOUT_OUTLINES))
    return sorted(usable, key=lambda path: (len(path.name), path))  # the plain style has the shortest name


def _candidates() -> Iterator[Path]:
    yield roboto("Roboto-Regular")
    for folder in (*(str(files(package)) for package in _NOTO), *_FOLDERS):
        yield from _fonts_in(folder)


@cache
def font_with(letter: str) -> Path | None:
    return next((path for path in _candidates() if ord(letter) in face(path).letters), None)


def is_invisible(letter: str) -> bool:
    """Such as a mark of direction, or one that joins letters."""
    return unicodedata.category(letter) == "Cf" or "\ufe00" <= letter <= "\ufe0f"


def missing_letters(problem: Problem) -> str:
    """A warning about the letters of a day that no font has; empty if there are none."""
    texts = [
        *((truck.label, truck.label) for truck in problem.fleet),
        *((site.label, site.label + site.address) for site in (*problem.depots, *problem.ends)),
        *((period.area, period.area) for period in problem.travel.traffic),
        *(
            (c.label, "".join((c.label, c.address, c.address_2, c.notes, c.order_id)))
            for c in problem.customers
        ),
        *((c.label, c.extras.get(header, "")) for c in problem.customers for header in problem.driver_extras),
        *((c.label, c.id) for c in problem.customers if c.load_unit_names),  # it is in the ids of its units
        *((kind.name, kind.name) for kind in problem.load_units),
        *(
            (line.id, line.id + line.description + line.group)
            for c in problem.customers
            for item in c.items
            for line in (item, *item.contents)
        ),
    ]
    lacking = {
        letter: owner
        for owner, text in texts
        if not text.isascii()
        for letter in text
        if not (letter.isspace() or is_invisible(letter) or font_with(letter))
    }
    if not lacking:
        return ""
    return (
        f"No font on this computer has {some(lacking, 5)}, so sheets and labels print ? for "
        f"{some(dict.fromkeys(lacking.values()), 3)}. Install a font for that script, such as Noto Sans."
    )
