"""The XML parts of a zipped workbook."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable
from xml.parsers import expat

from stowroute.common.errors import InputError
from stowroute.reading.limits import MAX_BYTES, TOO_LARGE

Attributes = dict[str, str]

_PREFIXED_TAG = re.compile(rb"<[^<> :]*+:")


class Archive:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        self._bytes_left = MAX_BYTES

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def parse(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Tags come without their prefix."""
        with self._zip.open(self._parts[name.lower()]) as part:
            content = part.read(self._bytes_left + 1)  # an archive can lie about its sizes
        self._bytes_left -= len(content)
        if self._bytes_left < 0:
            raise InputError(TOO_LARGE)
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, end
        if _PREFIXED_TAG.search(content):
            parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
            parser.EndElementHandler = end and (lambda tag: end(tag.rpartition(":")[2]))
        parser.CharacterDataHandler = text
        parser.EntityDeclHandler = _refuse_entity
        parser.Parse(content, True)

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        """In order; none if the part is absent."""
        found: list[tuple[str, Attributes]] = []
        if name in self:
            self.parse(name, lambda tag, attributes: found.append((tag, attributes)))
        return found


def _refuse_entity(*_: object) -> None:
    raise ValueError("no spreadsheet program declares entities")
