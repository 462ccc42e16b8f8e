"""Making and revoking read-only links: to a scenario, to a comparison, and to each truck for its driver."""

from __future__ import annotations

import socket
from collections.abc import Callable, Sequence
from functools import partial
from urllib.parse import urlencode, urlsplit

import segno
import streamlit as st

from stowroute.common.hosts import is_loopback
from stowroute.common.names import truck_names
from stowroute.common.result import Result
from stowroute.hosting.access import LINK_PARAMETER
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.store import Scenario, Store, Workspace, links
from stowroute.store.links import Target
from stowroute.ui import state
from stowroute.ui.plans.slots import slots_panel
from stowroute.ui.text import escape


def share_menu(workspace: Workspace, scenario: Scenario, result: Result) -> None:
    store = workspace.scenarios
    with st.popover("Share", icon=":material/share:"), st.container(width=440):
        whole, driver, customers = st.tabs(["The plan", "A driver", "Slots for customers"])
        with whole:
            st.markdown("Anyone with the link can see and download this one scenario, and change nothing.")
            _link(
                "a read-only link",
                scenario.link,
                partial(store.share, scenario.id),
                partial(store.revoke, scenario.id),
            )
        with driver:
            _driver_link(store, scenario, result)
        with customers:
            slots_panel(workspace, scenario, result)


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
        _link(
            "the driver’s link",
            secret,
            create,
            partial(links.revoke, store, secret or ""),
            "this driver’s link",
        )
        if secret and _is_on_a_network():
            st.image(
                segno.make_qr(_addresser()(secret)).svg_inline(scale=4, light="white"),
                alt="The link as a QR code",
            )


def share_comparison(workspace: Workspace, scenarios: Sequence[Scenario]) -> None:
    store, target = workspace.scenarios, Target(tuple(scenario.id for scenario in scenarios))
    shared = links.comparisons(store)
    own = next((secret for secret, other in shared.items() if other == target), None)
    with st.popover("Share", icon=":material/share:"), st.container(width=440):
        st.markdown("Anyone with the link can see these scenarios side by side, and no others.")
        _link(
            "a read-only link",
            own,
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

    def addresses() -> dict[int, str]:
        links.create(store, [Target((scenario.id,), number) for number in numbers])
        return {
            n: address(secret) for n, secret in links.secrets_of(store, [scenario.id]).items() if n in numbers
        }

    return addresses


def _link(
    new: str,
    secret: str | None,
    create: Callable[[], None],
    revoke: Callable[[], None],
    old: str = "the link",
) -> None:
    if secret is None:
        st.button(f"Create {new}", type="primary", on_click=create)
        return
    st.code(_addresser()(secret), language=None, wrap_lines=True)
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


def _addresser() -> Callable[[str], str]:
    here = urlsplit(st.context.url or "")
    if is_loopback(here.hostname) and _is_on_a_network():  # the planner sits at the server
        here = here._replace(
            netloc=f"{socket.gethostname()}:{here.port}" if here.port else socket.gethostname()
        )
    root = here._replace(path=here.path.rpartition("/")[0] + "/")
    units = {state.UNITS_KEY: "Imperial"} if state.units().imperial else {}
    return lambda secret: root._replace(query=urlencode({LINK_PARAMETER: secret, **units})).geturl()
