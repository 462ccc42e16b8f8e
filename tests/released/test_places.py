"""Prepared places and found addresses of every release are still used."""

import sqlite3
from contextlib import closing

import pytest

from solver import Site
from stowroute.common.paths import user_home
from stowroute.places import sources
from stowroute.places.matching import Finder
from stowroute.roads import nominatim
from stowroute.roads.map_roads import MapRoads
from tests.released.restoring import restore
from tests.stowroute.maps import EAST, SHORT_KM, WEST
from tests.stowroute.roads.conftest import address_server  # noqa: F401

HOUSE, STREET = "1 Mill Lane, Sampleton", "9 Mill Lane, Sampleton"


@pytest.fixture
def prepared():
    restore(3, "places")
    return sources.prepared()


def test_prepared_places_are_listed(prepared):
    assert [(source.kind, source.name, source.has_roads) for source in prepared] == [
        ("table", "places.csv", False),
        ("map", "valley.osm", True),
        ("postcodes", "DE.txt", False),
    ]


@pytest.mark.parametrize(
    ("address", "point", "level"),
    [
        ("5 Quay St, Crest", (10.05, 50.06), "table"),
        ("Mühlstr. 12a, Aston", (10.0044, 50.0002), "house"),
        ("1 Church Street, Brook", (10.0398, 50.012), "house"),  # told from Aston's by the boundary
        ("30001 Newtown", (10.0, 52.0), "postcode"),
    ],
)
def test_addresses_are_found_in_them(prepared, address, point, level):
    found = Finder(prepared).find(address).best
    assert (found.point, found.level) == (pytest.approx(point), level)


def test_a_prepared_map_gives_roads_without_its_graph(prepared):
    pytest.importorskip("osrm", reason="OSRM is not installed")
    ends = [Site(id=str(x), x=x, y=y) for x, y in (WEST, EAST)]
    assert MapRoads(prepared[1], 0).matrix(ends)[0].distances[0, 1] == pytest.approx(SHORT_KM, abs=0.05)


@pytest.fixture
def found_by(address_server):  # noqa: F811
    """Restore a release's addresses as this server's, whose port differs each time. Returns its requests."""

    def restored(release, *tables):
        restore(release, "addresses.sqlite.sql")
        server = f"127.0.0.1:{address_server.server_port}/geo"
        with closing(sqlite3.connect(user_home() / "addresses.sqlite")) as database, database:
            for table in tables:
                database.execute(f"UPDATE {table} SET server = ?", (server,))
        return address_server.requests

    return restored


@pytest.mark.parametrize(
    ("release", "tables", "country"), [(2, ["matches"], ""), (3, ["matches", "countries"], "GB")]
)
def test_found_addresses_are_not_asked_for_again(found_by, release, tables, country):
    requests = found_by(release, *tables)
    assert nominatim.geocode(HOUSE) == (-1.9, 52.5, "", country)
    assert nominatim.geocode(STREET, "GB", (-1.71, 52.51)) == (-1.91, 52.51, "street", "")
    assert not requests


def test_the_first_releases_addresses_are_asked_for_once_more(found_by):
    """It did not keep whether it had found the house or only the street, which the planner must be told."""
    requests = found_by(1, "found")
    assert nominatim.geocode(STREET) == nominatim.geocode(STREET) == (-1.91, 52.51, "street", "")
    assert len(requests) == 1
