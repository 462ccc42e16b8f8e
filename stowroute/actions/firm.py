"""Changing the firm's pins, rules, units, maps and needs, and its set-up as a whole."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from solver import Problem, Rules
from stowroute.actions.open_draft import OpenDraft
from stowroute.common import planfile
from stowroute.common.rules import USUAL_RULES, groups_of_rules
from stowroute.places.sources import with_source
from stowroute.reading.setup import Setup, loads
from stowroute.store import Workspace
from stowroute.store.documents import Stored
from stowroute.store.firm import TYPED_IN, Firm, Products, Trucks
from stowroute.store.merging import merged


def set_pin(workspace: Workspace, seen: Stored[Firm], place: str, point: tuple[float, float] | None) -> None:
    others = {other: pin for other, pin in seen.value.settings.pins.items() if other != place}
    pins = others | {place: point} if point else others
    words = f"Pin {'corrected' if point else 'forgotten'}: {place}"
    workspace.documents.change(words, seen.to(seen.value.with_settings(pins=pins)))


def set_rules(workspace: Workspace, shown: Rules, wanted: Rules) -> None:
    """Only those in which `shown` and `wanted` differ. `done_by` is a habit, as the reader asks about it."""
    firm, for_loads = workspace.firm(), replace(wanted, done_by=shown.done_by)
    before, after, now = map(planfile.encode, (shown, for_loads, firm.value.settings.rules or USUAL_RULES))
    rules = planfile.decode(Rules, merged(before, after, now))
    changed = firm.value.with_settings(rules=None if rules == USUAL_RULES else rules)
    if wanted == for_loads:
        workspace.documents.change("Loading rules changed", firm.to(changed))
    else:
        workspace.documents.change("Rules changed", firm.to(changed.with_habits(done_by=wanted.done_by)))


def settle_rules(workspace: Workspace, planned: Problem) -> None:
    firm = workspace.firm()
    settled = tuple(sorted({*firm.value.settled_rules, *groups_of_rules(planned)}))
    workspace.documents.change("", firm.to(replace(firm.value, settled_rules=settled)))


def has_settled_rules(seen: OpenDraft, problem: Problem) -> bool:
    """Whether the firm has planned with every rule that applies to this day."""
    is_own = seen.is_firms and not problem.unitless
    return is_own and groups_of_rules(problem) <= set(seen.firm.value.settled_rules)


def set_units(workspace: Workspace, imperial: bool) -> None:
    firm = workspace.firm()
    workspace.documents.change("", firm.to(firm.value.with_settings(imperial=imperial)))


def use_place_source(workspace: Workspace, key: str) -> None:
    """A prepared map or postcode file."""
    firm = workspace.firm()
    keys = with_source(firm.value.settings.habits.place_sources or (), key)
    workspace.documents.change("Map or postcodes chosen", firm.to(firm.value.with_habits(place_sources=keys)))


def stop_using_place_source(workspace: Workspace, key: str) -> None:
    firm = workspace.firm()
    keys = tuple(other for other in firm.value.settings.habits.place_sources or () if other != key)
    changed = firm.value.with_habits(place_sources=keys or None)
    workspace.documents.change("Map or postcodes no longer used", firm.to(changed))


def keep_needs(workspace: Workspace, seen: Stored[Firm], customers: Collection[str]) -> None:
    """Forget the others among those that were seen."""
    needs = {key: each for key, each in seen.value.settings.needs.items() if key in customers}
    workspace.documents.change("A customer's needs forgotten", seen.to(seen.value.with_settings(needs=needs)))


def forget_setup(workspace: Workspace, seen: Stored[Firm], *, with_pins: bool) -> None:
    """The products and the units on screen stay."""
    old = seen.value.settings
    settings = Setup(imperial=old.imperial, pins={} if with_pins else old.pins)
    blank = replace(
        seen.value, settings=settings, fleets={}, usual_fleet=TYPED_IN, fleet_since=0, settled_rules=()
    )
    workspace.documents.change("Set-up forgotten", seen.to(blank))


def open_setup(workspace: Workspace, content: bytes, file_name: str) -> None:
    """It takes the place of the whole set-up."""
    setup, firm, products = loads(content, file_name), workspace.firm(), workspace.products()
    number = workspace.documents.next_number()
    fleets, key = dict(firm.value.fleets), firm.value.usual_fleet if setup.fleet else TYPED_IN
    # As edits to the usual trucks, so that they also hold on days that have those trucks' file.
    written = fleets.pop(key, Trucks()).written
    opened = Firm(
        settings=replace(setup, fleet=(), products={}, corrected={}),
        fleets=fleets | {key: Trucks(setup.fleet, written=written)} if setup.fleet else fleets,
        usual_fleet=key,
        fleet_since=number,
        products_since=number,
        traffic_since=number,
    )
    listed = Products(setup.products, setup.corrected)
    workspace.documents.change(f"Set-up opened from {file_name}", firm.to(opened), products.to(listed))
