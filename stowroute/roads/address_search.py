"""Find an address wherever that is allowed: in the sources on this computer, and on the address server."""

from __future__ import annotations

from collections.abc import Iterable

from stowroute.places import sources
from stowroute.places.addresses import parse_address
from stowroute.places.candidates import HOUSE, POSTCODE, TOWN, Candidate, Match
from stowroute.places.countries import country_code
from stowroute.places.geometry import Point
from stowroute.places.matching import Finder
from stowroute.roads.nominatim import geocode
from stowroute.roads.servers import nominatim_url


class AddressSearch:
    """With a map, no address leaves the computer."""

    def __init__(self, keys: Iterable[str], country: str = "") -> None:
        self.sources, self.country = sources.find_all(keys), country_code(country) or country.upper()
        self.has_map = any(source.kind == sources.MAP for source in self.sources)
        self.asks_a_server = nominatim_url() is not None and not self.has_map
        self._finder = Finder(self.sources, self.country)
        self._depots_country = ""

    @property
    def is_possible(self) -> bool:
        return bool(self.sources or self.asks_a_server)

    def find(self, address: str, depot: Point | None, second_line: str = "") -> Match:
        """Without a `depot`, the address is taken for the depot's. Raises a `ServerError`."""
        is_telling = second_line and self._finder.is_part_of_an_address(second_line)
        whole = f"{address},".replace(",", f", {second_line},", 1) if is_telling else address
        own = self._finder.find(whole, depot) if self.sources else Match()
        if not self.asks_a_server or (own.candidates and own.candidates[0].level == sources.TABLE):
            return own
        stated = parse_address(address).country or self.country
        found = geocode(address, stated or self._depots_country, depot)
        if found is None and self._depots_country and not stated:  # it may lie across the border
            found = geocode(address, "", depot)
        if found is None or (found.only == TOWN and own.best and own.best.level == POSTCODE):
            return own
        if depot is None:
            self._depots_country = found.country
        return Match((Candidate(found[:2], found.only or HOUSE, address, sources.MAP_CREDIT),))
