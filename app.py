"""Stowroute's dashboard: `streamlit run app.py`, or `stowroute app`."""

from stowroute.ui import navigation
from stowroute.ui.frame import run_framed
from stowroute.ui.guard import guard, is_planning

page = navigation.install(menu=is_planning())
guard()
run_framed(page)
