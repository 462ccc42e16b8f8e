"""Real roads, from a map on this computer or from a server, and addresses from a server."""

from stowroute.roads.servers import NOMINATIM_VARIABLE, OSRM_VARIABLE
from stowroute.roads.updating import add_geometry, slowdown, with_fleet, with_road_distances

__all__ = [
    "NOMINATIM_VARIABLE",
    "OSRM_VARIABLE",
    "add_geometry",
    "slowdown",
    "with_fleet",
    "with_road_distances",
]
