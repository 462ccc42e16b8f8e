"""What is stored: one SQLite file in the user's data directory, behind a `Workspace`."""

from stowroute.store.scenarios import Figures, Scenario, Store
from stowroute.store.workspace import Workspace

__all__ = ["Figures", "Scenario", "Store", "Workspace"]
