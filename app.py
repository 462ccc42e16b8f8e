"""Stowroute's dashboard: `streamlit run app.py`, or `stowroute app`."""

import streamlit as st
from starlette.requests import Request
from starlette.responses import Response

from stowroute.hosting import server


def main() -> None:
    """Draw one visitor's page."""
    # Streamlit serves a component, such as the map, only if its module is first imported during a page's run.
    from stowroute.ui import navigation
    from stowroute.ui.access.guard import guard, is_planning
    from stowroute.ui.frame import run_framed

    page = navigation.install(menu=is_planning())
    run_framed(guard(), page)


async def answer_phone(request: Request, secret: str, part: str) -> Response:
    from stowroute.ui.phone import route  # not before it is needed, so that the server starts sooner

    return await route.answer(request, secret, part)


app = st.App(main, middleware=server.middleware(answer_phone), lifespan=server.lifespan)

if __name__ == "__main__":  # as AppTest runs it; a server imports this file for `app`
    main()
