"""A draft together with the firm, as one tab sees them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from stowroute.reading import demos
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.notation.load_units import overlaid
from stowroute.reading.purposes import FOR_LOADING, FOR_ROUTES, Purpose
from stowroute.reading.setup import Setup
from stowroute.reading.tables.grids import Grid
from stowroute.store import Scenario, Workspace
from stowroute.store.documents import Edit, Stored
from stowroute.store.drafts import LOADING, ORDERS, Draft
from stowroute.store.firm import Firm, Products, setup_of


@dataclass(frozen=True)
class OpenDraft:
    workspace: Workspace
    draft: Stored[Draft]
    firm: Stored[Firm]
    products: Stored[Products]
    date: str | None  # the chosen one, if the files hold several days

    @property
    def name(self) -> str:
        return self.draft.name

    @property
    def title(self) -> str:
        return demos.DEMOS[self.draft.value.demo].title if self.is_demo else ""

    @property
    def is_demo(self) -> bool:
        return bool(self.draft.value.demo)

    @property
    def is_loading(self) -> bool:
        """It belongs to Fewest trucks."""
        return self.name.startswith(LOADING)

    @property
    def purpose(self) -> Purpose:
        return FOR_LOADING if self.is_loading else FOR_ROUTES

    @property
    def is_firms(self) -> bool:
        """Only the firm's own orders may change the firm."""
        return not (self.is_demo or self.is_loading)

    @property
    def is_latest(self) -> bool:
        """No orders of the firm's were uploaded after these."""
        return self.workspace.own_drafts(ORDERS)[:1] == [self.name]

    @cached_property
    def uploads(self) -> tuple[Upload, ...]:
        return self.workspace.uploads(self.draft.value)

    @property
    def choices(self) -> Choices:
        return replace(self.draft.value.choices, date=self.date)

    @property
    def edits(self) -> Mapping[str, Grid]:
        return {source: table.grid for source, table in self.draft.value.edits.items() if table.is_edited}

    @cached_property
    def setup(self) -> Setup:
        """What its files are read with."""
        if self.is_demo:
            return Setup(load_units=self.draft.value.load_units, traffic=self.draft.value.traffic)
        setup, own = setup_of(self.firm.value, self.products.value), self.draft.value
        if not self.is_loading:
            return setup
        products = {**setup.products, **own.products} if own.products else setup.products
        units = overlaid(setup.load_units, own.load_units)
        return replace(setup, layouts=(*own.layouts, *setup.layouts), products=products, load_units=units)

    @property
    def history_group(self) -> str:
        """Holds the changes that were made to this day."""
        return f"{self.name}@{self.date or ''}"

    def change(self, words: str, *edits: Edit) -> None:
        self.workspace.documents.change(words, *edits, group=self.history_group)

    def now(self) -> OpenDraft:
        return open_draft(self.workspace, self.name, self.date)


def open_draft(workspace: Workspace, name: str, date: str | None = None) -> OpenDraft:
    return OpenDraft(workspace, workspace.draft(name), workspace.firm(), workspace.products(), date)


def draft_of(workspace: Workspace, scenario: Scenario) -> OpenDraft:
    """Its demo, or the latest upload of its day. That of a plan from the command or a file has no files."""
    problem, _ = workspace.scenarios.inputs(scenario.id)
    demo = next((ORDERS + key for key, each in demos.DEMOS.items() if each.title == problem.name), "")
    return open_draft(workspace, demo or workspace.day_of_scenario(scenario).value.draft or ORDERS)
