"""Stowroute's dashboard: `streamlit run app.py`, or `stowroute app`."""

from planner.ui import navigation
from planner.ui.frame import run_framed
from planner.ui.guard import guard, is_planning

page = navigation.install(menu=is_planning())
guard()
run_framed(page)
