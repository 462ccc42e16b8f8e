"""What surrounds every page."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from planner.errors import InputError
from planner.jobs import QUEUE
from planner.ui import signin
from planner.ui.text import escape
from planner.ui.toolbar import toolbar


@contextmanager
def frame() -> Iterator[None]:
    QUEUE.warm_up()
    with toolbar():
        signin.sign_out_button()
    try:
        yield
    except InputError as error:
        st.error(escape(str(error)), icon=":material/error:")
