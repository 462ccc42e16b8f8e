"""The saved scenarios: one SQLite file in the user's data directory."""

from stowroute.store.scenarios import Figures, Scenario, Store

__all__ = ["Figures", "Scenario", "Store"]
