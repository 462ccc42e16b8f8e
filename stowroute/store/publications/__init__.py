"""A day as it is driven: its published plans, the links that follow them, and the marks on its stops."""

from stowroute.store.publications.marks import Mark
from stowroute.store.publications.plans import Publication
from stowroute.store.publications.trucks import Roster, TruckId

__all__ = ["Mark", "Publication", "Roster", "TruckId"]
