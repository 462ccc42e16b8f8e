"""Exports of a plan without routes."""

import csv
import io
import re

import pytest
from python_calamine import CalamineWorkbook

from stowroute import exports
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.exports.pdf import typesetting
from tests.stowroute.samples import loads

ABOUT_ROUTES = re.compile(r"\b(stops?|maps?|distance|unload\w*|routes?|depot|km|unserved|leaves)\b", re.I)


def text_of(result, extension, monkeypatch):
    printed, printable = [], typesetting.printable
    monkeypatch.setattr(typesetting, "printable", lambda text: printed.append(text) or printable(text))
    content = exports.render(result, extension)
    match extension:
        case ".pdf":
            return " ".join(printed)
        case ".xlsx":
            book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            return str({name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names})
        case ".html":
            return re.sub(r"<(script|style)>.*?</\1>|<[^>]*>", " ", content.decode(), flags=re.DOTALL)
    return content.decode("utf-8-sig")


@pytest.mark.parametrize("owner", ["", "Acme"])
@pytest.mark.parametrize("extension", [".html", ".pdf", ".xlsx", ".csv"])
def test_they_say_what_is_left_and_nothing_of_routes(extension, owner, monkeypatch):
    text = text_of(loads(owner), extension, monkeypatch)
    assert "beam is too long" in text
    assert ABOUT_ROUTES.findall(text) == []
    assert ("Customer" in text) == bool(owner)
    assert extension == ".csv" or "at least 1 truck" in text


def test_the_csv_has_a_row_for_each_box():
    rows = list(csv.DictReader(io.StringIO(exports.render(loads(""), ".csv").decode("utf-8-sig"))))
    assert [row["Truck"] for row in rows] == [*"11112222", ""]
    assert (rows[-1]["Item"], rows[-1]["Note"]) == ("beam", "1 left behind: beam is too long.")


def test_the_plan_file_comes_back_whole():
    assert planfile.loads(exports.render(loads(), ".json")) == loads()


@pytest.mark.parametrize("extension", [".geojson", ".txt"])
def test_formats_for_routes_are_refused(extension):
    with pytest.raises(InputError, match="holds routes"):
        exports.render(loads(), extension)
