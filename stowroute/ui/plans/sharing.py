"""Making and revoking read-only links: to a scenario or a day, to a comparison, and to each truck."""

from __future__ import annotations

import socket
from collections.abc import Callable, Sequence
from functools import partial
from urllib.parse import urlencode, urlsplit

import segno
import streamlit as st

from stowroute.actions import publishing
from stowroute.common.hosts import is_loopback
from stowroute.common.names import truck_names
from stowroute.common.result import Result
from stowroute.common.units import counted
from stowroute.hosting import phones
from stowroute.hosting.access import LINK_PARAMETER
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.store import Scenario, Store, Workspace, links
from stowroute.store.links import Target
from stowroute.store.publications import Publication, Roster, day_links
from stowroute.ui import state
from stowroute.ui.plans.marks import allow_marks_toggle
from stowroute.ui.plans.slots import slots_panel
from stowroute.ui.text import escape


def share_menu(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    store = workspace.scenarios
    with st.popover("Share", icon=":material/share:"), st.container(width=440):
        whole, driver, customers = st.tabs(["The plan", "A driver", "Slots for customers"])
        published = publishing.published_for(workspace, scenario) if scenario.is_published else None
        with whole:
            if published:
                _day_link(store, published.day)
            else:
                _scenario_link(store, scenario)
            _other_links(workspace, scenario)
        with driver:
            if published:
                _drivers_day_link(workspace, published)
            else:
                _driver_link(store, scenario, result)
        with customers:
            slots_panel(workspace, scenario, result)


def _scenario_link(store: Store, scenario: Scenario) -> None:
    st.markdown("Anyone with the link can see and download this one scenario, and change nothing.")
    address = scenario.link and _addresser()(scenario.link)
    _link("a read-only link", address, partial(store.share, scenario.id), partial(store.revoke, scenario.id))


def _day_link(store: Store, day: str) -> None:
    st.markdown("Anyone with the link can see and download whichever plan is published for this day.")
    secret = next((link.secret for link in day_links.of_day(store, day) if link.truck is None), "")
    create, revoke = partial(day_links.create, store, day, [None]), partial(day_links.revoke, store, secret)
    _link("a read-only link", secret and _addresser()(secret), create, revoke)


def _other_links(workspace: Workspace, scenario: Scenario) -> None:
    """Those of the kind that is not on show, so that every link can be revoked."""
    store = workspace.scenarios
    if scenario.is_published:
        revokers = [partial(links.revoke, store, s) for s in links.secrets_of(store, [scenario.id]).values()]
        revokers += [partial(store.revoke, scenario.id)] if scenario.link else []
        kind = "Made before it was published, and so staying with this scenario"
    else:
        following = day_links.of_day(store, workspace.day_of_scenario(scenario).name)
        revokers = [partial(day_links.revoke, store, link.secret) for link in following]
        kind = "Showing whichever plan is published for this day"

    def revoke_all() -> None:
        for revoke in revokers:
            revoke()

    if revokers:
        st.caption(f"{kind}: {counted(len(revokers), 'link')}.")
        st.button(
            "Revoke them" if revokers[1:] else "Revoke it",
            key=f"revoke others {scenario.is_published}",
            type="tertiary",
            on_click=revoke_all,
        )


def _drivers_day_link(workspace: Workspace, published: Publication) -> None:
    store, result = workspace.scenarios, publishing.result_of(workspace, published)
    st.markdown("One truck’s stops in whichever plan is published, with no costs and no other truck.")
    roster, names = Roster.of(result), truck_names(result.plan)
    choices = {names[number]: (truck, "") for truck, number in roster.numbers.items()}
    for secret, _, truck in day_links.of_day(store, published.day):
        if truck:
            name = names.get(roster.number_of(truck) or 0) or f"{truck.label}, which has no stops now"
            while choices.get(name, (truck, ""))[1]:  # two links have come to mean one truck
                name += ", another link"
            choices[name] = truck, secret
    name = st.selectbox("Whose link", choices, key=f"driver on {published.day}", label_visibility="collapsed")
    if name is not None:
        truck, secret = choices[name]
        create = partial(day_links.create, store, published.day, [truck])
        address = secret and _addresser(is_light=True)(secret)
        _link_with_code(address, create, partial(day_links.revoke, store, secret))
    allow_marks_toggle(workspace, published.day, "share")


def _driver_link(store: Store, scenario: Scenario, result: Result) -> None:
    st.markdown("One truck’s stops, made for a phone. It shows no costs and no other truck.")
    if running_solve(QUEUE, scenario):
        st.caption("Drivers get their links once the search has ended.")
        return
    secrets = links.secrets_of(store, [scenario.id])
    names = truck_names(result.plan)
    number = st.selectbox(
        "Whose link",
        sorted({*result.plan.numbers, *secrets}),
        format_func=lambda number: names.get(number) or f"Truck {number}, which has no stops now",
        key=f"driver of {scenario.id}",
        label_visibility="collapsed",
    )
    if number is not None:
        create = partial(links.create, store, [Target((scenario.id,), number)])
        secret = secrets.get(number)
        _link_with_code(secret and _addresser()(secret), create, partial(links.revoke, store, secret or ""))


def _link_with_code(address: str | None, create: Callable[[], None], revoke: Callable[[], None]) -> None:
    _link("the driver’s link", address, create, revoke, "this driver’s link")
    if address and _is_on_a_network():
        st.image(segno.make_qr(address).svg_inline(scale=4, light="white"), alt="The link as a QR code")


def share_comparison(workspace: Workspace, scenarios: Sequence[Scenario]) -> None:
    store, target = workspace.scenarios, Target(tuple(scenario.id for scenario in scenarios))
    shared = links.comparisons(store)
    own = next((secret for secret, other in shared.items() if other == target), None)
    with st.popover("Share", icon=":material/share:"), st.container(width=440):
        st.markdown("Anyone with the link can see these scenarios side by side, and no others.")
        _link(
            "a read-only link",
            own and _addresser()(own),
            partial(links.create, store, [target]),
            partial(links.revoke, store, own or ""),
        )
        names = {scenario.id: scenario.name for scenario in store.all()} if shared.keys() - {own} else {}
        for position, (secret, other) in enumerate(shared.items()):
            if secret != own:
                st.caption(
                    escape(f"Also shared: {' · '.join(names.get(key, '') for key in other.scenarios)}")
                )
                st.button(
                    "Revoke",
                    key=f"revoke {position}",
                    on_click=links.revoke,
                    args=(store, secret),
                    type="tertiary",
                )


def driver_addresses(
    workspace: Workspace, scenario: Scenario, result: Result
) -> Callable[[], dict[int, str]]:
    """What gives each truck its link when the sheets are printed; none if no phone could reach the app."""
    is_ready = _is_on_a_network() and not running_solve(QUEUE, scenario)
    store, address, numbers = (
        workspace.scenarios,
        _addresser(),
        set(result.plan.numbers) if is_ready else set(),
    )

    light_address = _addresser(is_light=True)

    def addresses() -> dict[int, str]:
        if numbers and (now := store.get(scenario.id)) and now.is_published:
            day = workspace.day_of_scenario(now).name
            return {n: light_address(s) for n, s in _day_secrets(store, day, store.result(now)).items()}
        links.create(store, [Target((scenario.id,), number) for number in numbers])
        return {
            n: address(secret) for n, secret in links.secrets_of(store, [scenario.id]).items() if n in numbers
        }

    return addresses


def _day_secrets(store: Store, day: str, result: Result) -> dict[int, str]:
    """By the number of each truck of that plan. One that has no link gets one."""
    roster = Roster.of(result)

    def found() -> dict[int, str]:
        own = reversed(day_links.of_day(store, day))
        return {n: link.secret for link in own if link.truck and (n := roster.number_of(link.truck))}

    linked = found()
    day_links.create(store, day, [truck for truck, n in roster.numbers.items() if n not in linked])
    return found()


def _link(
    new: str,
    address: str | None,
    create: Callable[[], None],
    revoke: Callable[[], None],
    old: str = "the link",
) -> None:
    if not address:
        st.button(f"Create {new}", type="primary", on_click=create)
        return
    st.code(address, language=None, wrap_lines=True)
    if not _is_on_a_network():
        st.caption(
            "This address works only on this computer. To reach someone else, send them a download, "
            "or serve the app with `stowroute app --host` and a planner password."
        )
    st.button(f"Revoke {old}", icon=":material/link_off:", on_click=revoke)


def _is_on_a_network() -> bool:
    """Directly, or behind a proxy."""
    host = urlsplit(st.context.url or "").hostname
    return not is_loopback(st.get_option("server.address")) or bool(host and not is_loopback(host))


def _addresser(*, is_light: bool = False) -> Callable[[str], str]:
    """From a secret to its address: in the app, or of the light page for a driver."""
    here = urlsplit(st.context.url or "")
    if is_loopback(here.hostname) and _is_on_a_network():  # the planner sits at the server
        here = here._replace(
            netloc=f"{socket.gethostname()}:{here.port}" if here.port else socket.gethostname()
        )
    root = here._replace(path=here.path.rpartition("/")[0] + "/")
    units = {state.UNITS_KEY: "Imperial"} if state.units().imperial else {}
    if is_light:
        return lambda s: root._replace(path=root.path + phones.path_of(s), query=urlencode(units)).geturl()
    return lambda secret: root._replace(query=urlencode({LINK_PARAMETER: secret, **units})).geturl()
