from types import SimpleNamespace

import pytest

from stowroute.common.paths import user_home
from stowroute.reading.choices import Choices
from stowroute.roads import client, nominatim
from tests.stowroute.reading.days import errors, problem, warnings

ADDRESSES = "id,Street,Town\ndepot,1 Mill Lane,Sampleton\nA,2 Dock Road,Sampleton\n"


def test_addresses_are_looked_up_once(address_server):
    for _ in range(2):
        day = problem(ADDRESSES)
        assert (day.depot.y, day.depot.x, day.customers[0].y, day.geographic) == (52.5, -1.9, 52.6, True)
    assert len(address_server.requests) == 2


def test_requests_keep_their_distance(address_server, monkeypatch):
    pauses = []
    monkeypatch.setattr(nominatim, "SECONDS_BETWEEN_REQUESTS", 1)
    monkeypatch.setattr(nominatim, "_throttle", client.Throttle())
    monkeypatch.setattr(client, "time", SimpleNamespace(monotonic=lambda: sum(pauses), sleep=pauses.append))
    problem(ADDRESSES)
    assert pauses == [1]


def test_a_match_on_only_the_street_or_the_town_is_flagged_also_from_the_cache(address_server):
    places = ADDRESSES.replace("1 Mill Lane", "").replace("2 Dock Road", "9 Mill Lane")
    for _ in range(2):
        day = problem(places)
        assert (day.depot.found_only, day.customers[0].found_only) == ("town", "street")
        assert "Only the street" in warnings(places)
    assert user_home().stat().st_mode & 0o077 == 0


def test_given_coordinates_win_and_the_depot_may_be_an_address(address_server):
    day = problem(
        "id,address,lat,lon\nA,2 Dock Road,52,-2\n", choices=Choices(depot="1 Mill Lane, Sampleton")
    )
    assert (day.customers[0].y, day.depot.y, len(address_server.requests)) == (52, 52.5, 1)


def test_every_failure_is_listed_for_correction(address_server):
    message = errors(ADDRESSES.replace("Mill", "Mil").replace("Dock", "Dok"))
    assert 'row 2, column "Street", value "1 Mil Lane"' in message
    assert 'row 3, column "Street", value "2 Dok Road"' in message


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ((429, {}), "too many"),
        ((500, {}), "status 500"),
        ((403, {}), "refuses access"),
        ((200, [{}]), "no usable"),
        (None, "did not answer"),
    ],
)
def test_a_failing_server_is_not_asked_for_the_rest(address_server, monkeypatch, reply, message):
    address_server.reply, address_server.hangs = reply, reply is None
    if address_server.hangs:
        monkeypatch.setattr(nominatim, "TIMEOUT_SECONDS", 0.1)
    assert message in errors(ADDRESSES)
    assert len({request["q"] for request in address_server.requests}) <= 1


def test_the_server_is_told_the_country_and_the_depots_region(address_server):
    address_server.reply = 200, [{"lat": "52.5", "lon": "-1.9", "address": {"country_code": "gb"}}]
    problem(ADDRESSES)
    west, south, east, north = map(float, address_server.requests[1]["viewbox"].split(","))
    assert west < -1.9 < east < 1
    assert 50 < south < 52.5 < north
    assert address_server.requests[1]["countrycodes"] == "gb"
