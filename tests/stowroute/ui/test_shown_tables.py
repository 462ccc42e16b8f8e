"""Tables as they reach the browser."""

import pandas as pd
import pyarrow as pa
import streamlit as st

from stowroute.ui.plans.plan_view.elements import show_table


def test_a_price_that_only_some_rows_have_stays_a_number(monkeypatch):
    shown = []
    monkeypatch.setattr(st, "dataframe", lambda table, **_: shown.append(pa.Table.from_pandas(table)))
    show_table(pd.DataFrame({"Customer": ["Ash", ""], "Carrier cost": [60.0, ""]}, dtype=object))
    assert shown[0].to_pydict() == {"Customer": ["Ash", ""], "Carrier cost": [60.0, None]}
