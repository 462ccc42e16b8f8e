"""Real roads and addresses, from servers that whoever starts Stowroute has named."""

from stowroute.roads.osrm import add_geometry, slowdown, with_road_distances
from stowroute.roads.servers import NOMINATIM_VARIABLE, OSRM_VARIABLE

__all__ = ["NOMINATIM_VARIABLE", "OSRM_VARIABLE", "add_geometry", "slowdown", "with_road_distances"]
